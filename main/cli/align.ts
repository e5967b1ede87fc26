import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { countDoubts } from '../../core/annotation/doubts.ts';
import { personOf } from '../../core/corpus/people.ts';
import type { DoubtRow } from '../../core/formats/doubts-table.ts';
import { PHONES } from '../../core/phones/phonetic-words.ts';
import type { AlignOptions } from '../library/options.ts';
import { alignSettings, checkTextIsKnown } from '../library/settings.ts';
import { pronounceTasks } from '../operations/pronounce/job.ts';
import type { PronounceInput } from '../operations/pronounce/tasks.ts';
import type { Pool } from '../workers/pool.ts';
import { accurateOption, limitLargeModel } from './accurate-option.ts';
import {
  type BatchOptions,
  batchOptions,
  type Found,
  gather,
  outputPath,
  poolFor,
  toDo,
  warn,
  writeEach,
} from './batch.ts';
import { checkReplaceable } from './output.ts';
import { repeated } from './repeated.ts';
import { speakerOptions } from './speaker-options.ts';
import { ALIGN_METHODS, type TextOptions, textOptions, withTranscripts } from './text-options.ts';

interface Options extends BatchOptions, TextOptions, AlignOptions {
  format: 'textgrid' | 'new-fave';
  guesses?: string;
  report?: string;
}

const MOST_LISTED_GUESSES = 40;

/** Names the guessed words, and writes them as a dictionary for the user to correct. */
export async function reportGuesses(
  words: string[],
  settings: Omit<PronounceInput, 'text'>,
  path: string | undefined,
  pool: Pool,
): Promise<void> {
  if (words.length > 0) {
    const more = words.length > MOST_LISTED_GUESSES ? `, and ${words.length - MOST_LISTED_GUESSES} more` : '';
    const advice = path
      ? `Correct ${path} and give it as --dictionary.`
      : 'Add --guesses FILE to get them as a dictionary to correct.';
    warn(
      `Pronunciations guessed from the spelling: ${words.slice(0, MOST_LISTED_GUESSES).join(', ')}${more}. ${advice}`,
    );
  }
  if (path === undefined) return;
  const entries = await pool.run(pronounceTasks.pronounce, { ...settings, text: words.join('\n'), linked: true });
  const lines = entries.flatMap(({ word, variants }) => variants.map((phones) => `${word}\t${phones.join(' ')}\n`));
  (await import('../files/results.ts')).writeResult(path, lines.join(''));
}

/** Counts the doubts of the recordings that were aligned, and lists them in a table if one is asked for. */
export async function reportDoubts(recordings: DoubtRow[][], path: string | undefined): Promise<void> {
  const counts = countDoubts(recordings.flat().map(({ reason }) => reason));
  if (path !== undefined) {
    const { doubtsTable } = await import('../../core/formats/doubts-table.ts');
    (await import('../files/results.ts')).writeResult(path, doubtsTable(recordings));
  }
  if (counts) warn(`${counts} ${path === undefined ? 'Add --report FILE.csv for their places.' : `See ${path}.`}`);
}

async function alignAll(all: Found[], options: Options, pool: Pool): Promise<void> {
  const settings = { ...(await alignSettings(options, all, { pool, warn })), format: options.format };
  const { alignFile, fitFiles } = await import('../operations/align/align-files.ts');
  const recordings = toDo(all, options);
  const fit = options.fit && recordings.length > 0 ? await fitFiles(pool, all, settings) : undefined;
  const guessed = new Set<string>();
  const doubts = new Map<Found, DoubtRow[]>(recordings.map((recording) => [recording, []]));
  await writeEach(recordings, options, pool, async (recording, onProgress) => {
    const result = await alignFile(pool, recording, { ...settings, fit }, options.accurate ? { onProgress } : {});
    for (const word of result.guessed) guessed.add(word);
    doubts.set(
      recording,
      result.doubts.map((doubt) => ({
        ...doubt,
        file: recording.name,
        person: personOf(settings.table, recording, doubt.speaker).name,
      })),
    );
    const path = outputPath(recording, options);
    if (options.format === 'new-fave' || !recording.annotationPaths.some((own) => resolve(own) === resolve(path)))
      return result;
    return {
      ...result,
      text: (await import('../operations/export/replace.ts')).alignedInto(path, result.text, settings),
    };
  });
  if (settings.language !== PHONES) await reportGuesses([...guessed].sort(), settings, options.guesses, pool);
  if (recordings.length > 0 || options.report === undefined || !existsSync(options.report))
    await reportDoubts([...doubts.values()], options.report);
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  checkTextIsKnown(options);
  limitLargeModel(options, command);
  if (options.guesses !== undefined && existsSync(options.guesses) && !options.force) {
    command.error(`error: ${options.guesses} exists. Add --force to replace it.`);
  }
  for (const path of [options.report, options.guesses])
    if (path !== undefined) await checkReplaceable(path, options.force);
  const found = await gather(inputs, { withTexts: (recordings) => withTranscripts(recordings, options) });
  const pool = await poolFor(found.length / (options.shard?.count ?? 1), options);
  await alignAll(found, options, pool).finally(() => pool.close());
}

async function printLanguages(): Promise<void> {
  const { listLanguages } = await import('../../core/phones/languages.ts');
  for (const { code, name, note } of await listLanguages()) console.log([code, name, note].filter(Boolean).join('\t'));
}

export function register(program: Command): void {
  const command = program
    .command('align')
    .description('align transcripts with recordings, into tiers of words and phones')
    .argument('[input...]', 'recordings, or folders to search, with NAME.txt, NAME.lab or NAME.TextGrid beside each');
  speakerOptions(textOptions(command))
    .addOption(new Option('--method <name>', 'that of the model by default').choices(ALIGN_METHODS))
    .option('--model <file>', 'a model from `juncture train` or exported from a project')
    .option('--tier <name>', 'a tier of utterances to align; may be repeated. By default each is a speaker', repeated)
    .option('--confidence', 'add a point tier with the confidence of each boundary')
    .option('--narrow', 'split stops into closure and release')
    .option('--syllables', 'add a tier of syllables')
    .addOption(
      new Option('--format <name>', 'new-fave writes only words and phones')
        .choices(['textgrid', 'new-fave'])
        .default('textgrid'),
    )
    .option('--guesses <file>', 'write the guessed pronunciations there, as a dictionary to correct')
    .option(
      '--report <file>',
      'list the doubts there, as CSV: unsaid words, speech with no words, text that does not fit',
    )
    .option('--no-fit', 'align each recording by itself, with no phone models fitted to the corpus')
    .option('--languages', 'list the languages and stop');
  const required = batchOptions(accurateOption(command)).options.filter((option) => option.mandatory);
  command.on('option:languages', () => {
    for (const option of required) option.makeOptionMandatory(false);
  });
  command.action((inputs: string[], options: Options & { languages?: boolean }) => {
    if (options.languages) return printLanguages();
    return inputs.length > 0
      ? run(inputs, options, command)
      : command.error("error: missing required argument 'input'");
  });
}
