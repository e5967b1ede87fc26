import { type Command, Option } from 'commander';
import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import type { AlignSettings } from '../operations/align/align-input.ts';
import { pronounceTask, readDictionaryTask } from '../operations/pronounce/tasks.ts';
import type { Pool } from '../workers/pool.ts';
import { parseEncoding, wholeNumber } from './arguments.ts';
import { type Found, warn } from './batch.ts';

export const ALIGN_METHODS = ['neural', 'hmm', 'vsmsf'] as const;

export interface TextOptions {
  language?: string;
  phones?: boolean;
  dictionary?: string;
  channel?: number;
  transcripts?: string;
  encoding?: string;
}

/** The options that say how transcripts are read, for `align` and `train`. */
export function textOptions(command: Command): Command {
  return command
    .option('--language <code>', 'the language of the transcripts, such as en or de')
    .addOption(
      new Option('--phones', 'the transcripts are phones apart by spaces').conflicts(['language', 'dictionary']),
    )
    .option('--dictionary <file>', "pronunciations, in the Montreal Forced Aligner's format")
    .option('--transcripts <folder-or-table>', 'take the text from there, and not from beside the recordings')
    .option('--encoding <name>', 'of text that is not Unicode, such as windows-1251 or shift_jis', parseEncoding)
    .option('--channel <n>', 'use only this channel, counting from 1', wholeNumber(1, 65535));
}

/** Reads the dictionary and tries the language, so that a wrong one is reported once and not for every recording. */
export async function textSettings(
  { language, dictionary: path }: TextOptions,
  pool: Pool,
  command: Command,
): Promise<AlignSettings> {
  const read = path === undefined ? undefined : await pool.run(readDictionaryTask, path);
  read?.warnings.forEach(warn);
  // A dictionary alone will do: "und" is the code of an undetermined language.
  const settings = { language: language ?? (read && 'und'), dictionary: read?.text };
  if (settings.language === undefined) return settings;
  await pool.run(pronounceTask, { ...settings, language: settings.language, text: '' }).catch((error: unknown) => {
    if (error instanceof InputError) command.error(`error: ${error.message}`);
    throw error;
  });
  return settings;
}

/** The recordings with the text that `--transcripts` has for them. One that it lacks keeps what lies beside it. */
export async function withTranscripts(recordings: Found[], { transcripts, encoding }: TextOptions): Promise<Found[]> {
  if (transcripts === undefined) return recordings;
  const names = recordings.map(({ name }) => name);
  const { texts, warnings } = await (await import('../files/transcripts.ts')).textsFrom(transcripts, names, encoding);
  warnings.forEach(warn);
  const lacking = names.filter((_, i) => !texts[i]);
  if (lacking.length > 0)
    warn(`${transcripts}: it has no text for ${count(lacking.length, 'recording')}, such as "${lacking[0]}".`);
  return recordings.map((recording, i) => ({ ...recording, ...texts[i] }));
}
