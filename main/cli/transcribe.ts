import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { languageName } from '../../core/aligners/worded-doubts.ts';
import { count } from '../../core/count.ts';
import type { DoubtRow } from '../../core/formats/doubts-table.ts';
import { oneAtATime } from '../workers/each.ts';
import type { Pool } from '../workers/pool.ts';
import { type AccurateOptions, accuracyOfOptions, accurateOption } from './accurate-option.ts';
import { reportDoubts, reportGuesses } from './align.ts';
import { type BatchOptions, batchOptions, type Found, gather, poolFor, toDo, warn, writeEach } from './batch.ts';
import { checkReplaceable } from './output.ts';
import { pronouncingOptions, type TextOptions, textSettings } from './text-options.ts';
import { type FindOptions, findOptions, findSettings } from './utterances.ts';

interface Options extends BatchOptions, FindOptions, TextOptions, AccurateOptions {
  recogniser?: string;
  prompt?: string;
  narrow?: boolean;
  guesses?: string;
  report?: string;
}

/** Chooses among the varieties of a language that is found. */
const USUAL_LANGUAGE = 'en-us';

async function transcribeAll(
  recordings: Found[],
  options: Options,
  pools: [Pool, Pool],
  command: Command,
): Promise<void> {
  const [pool, large] = pools;
  pool.large = large;
  const { storedModel, chosenRecogniser } = await import('../models/store.ts');
  const { checkLanguage, recogniseTasks } = await import('../operations/recognise/job.ts');
  const { transcribeFile } = await import('../operations/transcribe/transcribe-file.ts');
  const { writeAnnotation } = await import('../../core/formats/index.ts');
  const { language, prompt, narrow } = options;
  const recognising = { large, model: await storedModel(options.recogniser ?? chosenRecogniser()), prompt };
  await (language === undefined
    ? large.run(recogniseTasks.languagesOf, recognising.model)
    : checkLanguage(recognising, language));
  const settings = {
    ...(await findSettings(options)),
    ...(await textSettings({ ...options, language: language ?? USUAL_LANGUAGE }, pool, command)),
    ...(await accuracyOfOptions(options, command)),
    findsLanguage: language === undefined,
    narrow,
  };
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
  if (language === undefined)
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
  if (command.getOptionValueSource('jobs') === 'cli') process.env.JUNCTURE_THREADS = String(options.jobs);
  // Recordings take the model one at a time, and it uses the cores itself.
  const pools: [Pool, Pool] = [await poolFor(1, { jobs: 1 }), await poolFor(1, { jobs: 1 })];
  await transcribeAll(recordings, options, pools, command).finally(() =>
    Promise.all(pools.map((pool) => pool.close())),
  );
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
