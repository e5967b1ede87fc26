import { type Command, Option } from 'commander';
import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import { encodingHint } from '../../core/formats/code-pages.ts';
import { NOTATIONS, type Notation } from '../../core/phones/notation.ts';
import { PHONES, UNDETERMINED } from '../../core/phones/phonetic-words.ts';
import type { AlignSettings } from '../operations/align/request.ts';
import { pronounceTasks } from '../operations/pronounce/job.ts';
import type { Pool } from '../workers/pool.ts';
import { numberArgument, parseEncoding } from './arguments.ts';
import { apartByTexts, type Found, warn } from './batch.ts';

export const ALIGN_METHODS = ['neural', 'hmm', 'vsmsf'] as const;

export interface TextOptions {
  language?: string;
  phones?: boolean;
  dictionary?: string;
  channel?: number;
  transcripts?: string;
  encoding?: string;
  letters?: string;
  phoneSet?: Notation;
  stress?: boolean;
}

/** Whether the options say what the transcripts hold. */
export function saysWhatTextIs({ language, dictionary, letters, phones }: TextOptions): boolean {
  return [language, dictionary, letters, phones].some((option) => option !== undefined);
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

/** Reads the dictionary and tries the language, so that a wrong one is reported once and not for every recording. */
export async function textSettings(options: TextOptions, pool: Pool, command: Command): Promise<AlignSettings> {
  const { language, phoneSet, stress } = options;
  const encoding = encodingHint(options);
  const dictionary =
    options.dictionary === undefined
      ? undefined
      : await pool.run(pronounceTasks.readDictionaryFile, { path: options.dictionary, encoding });
  const letters =
    options.letters === undefined
      ? undefined
      : await pool.run(pronounceTasks.readLetters, { path: options.letters, encoding });
  for (const read of [dictionary, letters]) read?.warnings.forEach(warn);
  const settings = {
    language: language ?? (dictionary || letters ? UNDETERMINED : PHONES),
    dictionary: dictionary?.index,
    letters: letters?.text,
    phoneSet,
    stress,
  };
  if (settings.language === PHONES) return settings;
  await pool.run(pronounceTasks.pronounce, { ...settings, text: '' }).catch((error: unknown) => {
    if (error instanceof InputError) command.error(`error: ${error.message}`);
    throw error;
  });
  return settings;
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
