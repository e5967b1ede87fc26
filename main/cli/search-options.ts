import { type Command, Option } from 'commander';
import { MATCH_MODES } from '../../core/options.ts';
import { numberArgument } from './arguments.ts';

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
