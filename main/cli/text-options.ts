import { type Command, Option } from 'commander';
import { count } from '../../core/count.ts';
import { encodingHint } from '../../core/formats/code-pages.ts';
import { NOTATIONS } from '../../core/phones/notation.ts';
import type { PronouncingOptions } from '../library/options.ts';
import { numberArgument, parseEncoding } from './arguments.ts';
import { apartByTexts, type Found, warn } from './batch.ts';

export const ALIGN_METHODS = ['neural', 'hmm', 'vsmsf'] as const;

export interface TextOptions extends PronouncingOptions {
  phones?: boolean;
  channel?: number;
  transcripts?: string;
}

/** The options that say how words are pronounced. */
export function pronouncingOptions(command: Command): Command {
  return command
    .option('--dictionary <file>', 'pronunciations: a word and its phones on each line')
    .option('--letters <file>', 'a table of letters and their phones, for words that the dictionary lacks')
    .addOption(
      new Option('--phone-set <name>', "the phones' notation; by default the dictionary's, or else the IPA").choices(
        NOTATIONS,
      ),
    )
    .option('--stress', 'mark stress on vowels in the IPA; ARPAbet has its digits in any case');
}

/** The options that say how transcripts are read, for `align` and `train`. */
export function textOptions(command: Command): Command {
  command
    .option('--language <code>', 'the language of the transcripts, such as en or de')
    .addOption(
      new Option('--phones', 'the transcripts are phones, apart by spaces or as words in the IPA').conflicts([
        'language',
        'dictionary',
        'letters',
        'phoneSet',
      ]),
    );
  return pronouncingOptions(command)
    .option('--transcripts <folder-or-table>', 'take the text from there, and not from beside the recordings')
    .option(
      '--encoding <name>',
      "of text that is not Unicode, such as windows-1251; by default the language's",
      parseEncoding,
    )
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'));
}

/** The recordings with the text that `--transcripts` has for them. One that it lacks keeps what lies beside it. */
export async function withTranscripts(recordings: Found[], options: TextOptions): Promise<Found[]> {
  const [{ transcripts }, encoding] = [options, encodingHint(options)];
  if (transcripts === undefined) return recordings;
  const all = recordings.flatMap((one) => [one, ...(one.tracks ?? [])]);
  const names = all.map(({ name }) => name);
  const { texts, warnings } = await (await import('../files/transcripts.ts')).textsFrom(transcripts, names, encoding);
  warnings.forEach(warn);
  const textOf = new Map(all.map((one, i) => [one, texts[i]]));
  const chosen = apartByTexts(recordings, (one) => textOf.get(one) !== undefined);
  const lacking = chosen.filter((one) => !textOf.get(one)).map(({ name }) => name);
  if (lacking.length > 0)
    warn(`${transcripts}: it has no text for ${count(lacking.length, 'recording')}, such as "${lacking[0]}".`);
  return chosen.map((recording) => ({ ...recording, ...textOf.get(recording) }));
}
