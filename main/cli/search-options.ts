import { type Command, Option } from 'commander';
import type { Query } from '../../core/corpus/search.ts';
import { MATCH_MODES } from '../../core/options.ts';
import { numberArgument } from './arguments.ts';

export type SearchOptions = Partial<Pick<Query, 'label' | 'before' | 'after' | 'word' | 'speaker'>> & {
  match: Query['mode'];
  minMs?: number;
  maxMs?: number;
};

/** A blank one, as from a variable that a script has not set, is 0. */
const parseDuration = (text: string): number => numberArgument('durationMs')(text.trim() || '0');

/** The fields of the window's Search. */
export function searchOptions(command: Command): Command {
  return command
    .option('--label <text>', 'only intervals with this label')
    .option('--before <text>', 'only those that follow this label')
    .option('--after <text>', 'only those that this label follows')
    .option('--word <text>', 'only those within this word')
    .addOption(new Option('--match <mode>', 'how those four are matched').choices(MATCH_MODES).default('is'))
    .option('--min-ms <ms>', 'only those at least this long', parseDuration)
    .option('--max-ms <ms>', 'only those at most this long', parseDuration)
    .option('--speaker <name>', 'only this speaker’s');
}

/** None if no field is given. A pattern that cannot be used is refused here, and not once per recording. */
export async function queryOf(options: SearchOptions): Promise<Query | undefined> {
  const { label, before, after, word, speaker, minMs: leastMs, maxMs: mostMs, match: mode } = options;
  const fields = { label, before, after, word, speaker, leastMs, mostMs };
  if (Object.values(fields).every((value) => value === undefined)) return undefined;
  const { labelMatcher } = await import('../../core/corpus/pattern.ts');
  for (const text of [label, before, after, word]) labelMatcher(text ?? '', mode);
  return (await import('../../core/corpus/search.ts')).querySchema.parse({ ...fields, mode });
}
