import type { Command } from 'commander';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import { utterancesTasks } from '../operations/utterances/job.ts';
import type { FindInput } from '../operations/utterances/tasks.ts';
import { numberArgument } from './arguments.ts';
import { type BatchOptions, batchOptions, gather, poolFor, toDo, writeEach } from './batch.ts';
import { segmenterModel } from './segment.ts';

export interface FindOptions {
  leastPause: number;
  longest: number;
  model?: string;
  channel?: number;
}

export async function findSettings(options: FindOptions): Promise<Omit<FindInput, 'audioPath'>> {
  return {
    leastPauseSeconds: options.leastPause,
    longestSeconds: options.longest,
    model: options.model ? await segmenterModel(options.model) : undefined,
    channel: options.channel && options.channel - 1,
  };
}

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
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'));
}

async function run(inputs: string[], options: BatchOptions & FindOptions): Promise<void> {
  const settings = await findSettings(options);
  const recordings = toDo(await gather(inputs, { needsText: false }), options);
  const pool = await poolFor(recordings.length, options);
  await writeEach(recordings, options, pool, ({ audioPath }) =>
    pool.run(utterancesTasks.utterancesToTextGrid, { ...settings, audioPath }),
  );
  await pool.close();
}

export function register(program: Command): void {
  const command = program
    .command('utterances')
    .description('find the stretches of speech, for each speaker who has a channel')
    .argument('<input...>', 'recordings, or folders to search');
  batchOptions(findOptions(command)).action(run);
}
