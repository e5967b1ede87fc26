import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { languageName } from '../../core/aligners/worded-doubts.ts';
import { count } from '../../core/count.ts';
import type { DoubtRow } from '../../core/formats/doubts-table.ts';
import type { TranscribeOptions } from '../library/options.ts';
import { transcribeSettings } from '../library/settings.ts';
import { oneAtATime } from '../workers/each.ts';
import type { Pool } from '../workers/pool.ts';
import { accurateOption, limitLargeModel } from './accurate-option.ts';
import { reportDoubts, reportGuesses } from './align.ts';
import { type BatchOptions, batchOptions, type Found, gather, poolFor, toDo, warn, writeEach } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { pronouncingOptions } from './text-options.ts';
import { findOptions } from './utterances.ts';

interface Options extends BatchOptions, TranscribeOptions {
  guesses?: string;
  report?: string;
}

async function transcribeAll(recordings: Found[], options: Options, pools: [Pool, Pool]): Promise<void> {
  const [pool, large] = pools;
  pool.large = large;
  const { transcribeFile } = await import('../operations/transcribe/transcribe-file.ts');
  const { writeAnnotation } = await import('../../core/formats/index.ts');
  const { recognising, settings } = await transcribeSettings(options, { pool, large, warn });
  const [guessed, languages] = [new Set<string>(), [] as string[]];
  const doubts = new Map<Found, DoubtRow[]>(recordings.map((recording) => [recording, []]));
  const inTurn = oneAtATime();
  await writeEach(recordings, options, pool, async (recording, onProgress) => {
    const { audioPath, name: file } = recording;
    const result = await inTurn(() => transcribeFile(recognising, pool, { ...settings, audioPath }, { onProgress }));
    for (const word of result.guessed) guessed.add(word);
    languages.push(...result.languages);
    doubts.set(
      recording,
      result.doubts.map((doubt) => ({ ...doubt, file, person: doubt.speaker })),
    );
    return { text: writeAnnotation(result.annotation, 'textgrid').text, warnings: result.warnings };
  });
  const found = Map.groupBy(languages, String);
  if (settings.findsLanguage)
    for (const [code, all] of found) warn(`Found ${languageName(code)} in ${count(all.length, 'recording')}.`);
  // The guesses of several languages make no one dictionary.
  if (found.size === 1)
    await reportGuesses([...guessed].sort(), { ...settings, language: languages[0] }, options.guesses, pool);
  if (recordings.length > 0 || options.report === undefined || !existsSync(options.report))
    await reportDoubts([...doubts.values()], options.report);
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  for (const path of [options.report, options.guesses])
    if (path !== undefined) await checkReplaceable(path, options.force);
  const recordings = toDo(await gather(inputs, { needsText: false }), options);
  limitLargeModel(options, command);
  // Recordings take the model one at a time, and it uses the cores itself.
  const pools: [Pool, Pool] = [await poolFor(1, { jobs: 1 }), await poolFor(1, { jobs: 1 })];
  await transcribeAll(recordings, options, pools).finally(() => Promise.all(pools.map((pool) => pool.close())));
}

export function register(program: Command): void {
  const command = program
    .command('transcribe')
    .description('draft what is said with a speech recogniser, and align it into tiers of words and phones')
    .argument('<input...>', 'recordings, or folders to search')
    .option('--language <code>', 'the language that is spoken, such as en or de; by default it is found')
    .option(
      '--recogniser <name>',
      'a model from `juncture models`; by default the chosen one, at first openai/whisper-small',
    )
    .option('--prompt <words>', 'names and local words that may occur, as they are to be spelled');
  pronouncingOptions(findOptions(command))
    .option('--narrow', 'split stops into closure and release')
    .option('--guesses <file>', 'write the guessed pronunciations there, as a dictionary to correct')
    .option('--report <file>', 'list the doubts there, as CSV: words that may be misheard, and speech with no words');
  batchOptions(accurateOption(command)).action(run);
}
