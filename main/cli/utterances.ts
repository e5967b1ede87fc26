import type { Command } from 'commander';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import type { UtteranceOptions } from '../library/options.ts';
import { findSettings } from '../library/settings.ts';
import { limitLargeModel } from './accurate-option.ts';
import { numberArgument, parseSpeakerCount } from './arguments.ts';
import { type BatchOptions, batchOptions, gather, poolFor, toDo, writeEach } from './batch.ts';

/** The options that say how utterances are found, for `utterances` and `transcribe`. */
export function findOptions(command: Command): Command {
  return command
    .option(
      '--least-pause <seconds>',
      'a shorter pause does not end an utterance',
      numberArgument('leastPauseSeconds'),
      DEFAULT_UTTERANCE_LIMITS.leastPauseSeconds,
    )
    .option(
      '--longest <seconds>',
      'a longer utterance is cut at its clearest pause',
      numberArgument('longestSeconds'),
      DEFAULT_UTTERANCE_LIMITS.longestSeconds,
    )
    .option('--model <file>', 'a model from `juncture train` or exported from a project')
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'))
    .option(
      '--speaker-count <n|auto>',
      'tell this many people on one microphone apart by voice; by default there is a speaker a channel',
      parseSpeakerCount,
    );
}

async function run(inputs: string[], options: BatchOptions & UtteranceOptions, command: Command): Promise<void> {
  const settings = await findSettings(options);
  const { annotationOf } = await import('../../core/annotation/exchange.ts');
  const { writeAnnotation } = await import('../../core/formats/index.ts');
  const { findFileUtterances } = await import('../operations/utterances/find-file.ts');
  const recordings = toDo(await gather(inputs, { needsText: false }), options);
  limitLargeModel(options, command);
  const [pool, large] = [await poolFor(recordings.length, options), await poolFor(1, { jobs: 1 })];
  await writeEach(recordings, options, pool, async ({ audioPath }, onProgress) => {
    const { grid, warnings } = await findFileUtterances({ pool, large }, { ...settings, audioPath }, { onProgress });
    return { text: writeAnnotation(annotationOf(grid), 'textgrid').text, warnings };
  });
  await Promise.all([pool.close(), large.close()]);
}

export function register(program: Command): void {
  const command = program
    .command('utterances')
    .description('find the stretches of speech, in a tier for each speaker')
    .argument('<input...>', 'recordings, or folders to search');
  batchOptions(findOptions(command)).action(run);
}
