import { type Command, InvalidArgumentError, Option } from 'commander';
import { optionValue, PRESETS } from '../../core/scoring/experiment.ts';
import type { MethodOptions } from '../../core/segmenters/method.ts';
import type { SegmentOptions } from '../library/options.ts';
import { segmentSettings } from '../library/settings.ts';
import { proposeTasks } from '../operations/propose/job.ts';
import { accurateOption, limitLargeModel } from './accurate-option.ts';
import { numberArgument } from './arguments.ts';
import { type BatchOptions, batchOptions, gather, poolFor, toDo, writeEach } from './batch.ts';

type Options = BatchOptions & SegmentOptions;

function addOption(text: string, options: MethodOptions = {}): MethodOptions {
  const [, name, value] = /^([\w-]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be NAME=VALUE. `juncture methods` lists the names.');
  return { ...options, [name]: optionValue(value) };
}

/** `-` has no name, no end to wait for and no file to write. */
function checkStreamUsage(inputs: string[], options: Options, command: Command): void {
  const refuse = (rule: string): never => command.error(`error: standard input (-) ${rule}`);
  if (inputs.length > 1) refuse('goes with no other input.');
  if (options.method !== 'schur') refuse('needs --method schur: the other methods hear a whole utterance first.');
  if (options.output !== undefined || options.force || options.skipExisting || options.shard)
    refuse(
      'has its boundaries printed, and takes no options for files. For a TextGrid, save the sound and give the file.',
    );
  if (options.threshold !== undefined && options.threshold < 0.5)
    refuse('has no boundaries under --threshold 0.5. For more of them, lower --option threshold=.');
  if (process.stdin.isTTY)
    refuse('is a terminal. Pipe WAV into it, as from `arecord -f cd` or `ffmpeg -i FILE -f wav -`.');
}

async function run(inputs: string[], options: Options, command: Command): Promise<void> {
  const isStream = inputs.includes('-');
  if (isStream) checkStreamUsage(inputs, options, command);
  else if (options.output === undefined) command.error("error: required option '-o, --output <folder>' not specified");
  limitLargeModel(options, command);
  const settings = await segmentSettings(options);
  if (isStream) return (await import('./segment-stream.ts')).segmentStream(settings);
  const recordings = toDo(await gather(inputs, { needsText: false }), options);
  const pool = await poolFor(recordings.length, options);
  await writeEach(recordings, options, pool, ({ audioPath }, onProgress) =>
    pool.run(proposeTasks.segmentToTextGrid, { ...settings, audioPath }, options.accurate ? { onProgress } : {}),
  );
  await pool.close();
}

export function register(program: Command): void {
  const command = program
    .command('segment')
    .description('find phone boundaries without a transcript')
    .argument('<input...>', 'recordings, or folders to search; or - for WAV on standard input, with --method schur')
    .option('--method <name>', 'one of `juncture methods`', 'neural')
    .option('--narrow', 'also split stops into closure and release')
    .option('--model <file>', 'a model from `juncture train` or exported from a project')
    .option('--confidence', 'add a point tier with the confidence of each boundary')
    .option(
      '--threshold <t>',
      'the confidence from which a boundary is proposed; lower gives more',
      numberArgument('threshold'),
    )
    .addOption(new Option('--preset <name>', "the method's settings").choices(PRESETS).default('tuned'))
    .option('--option <name=value>', "one of the method's own options; may be repeated", addOption)
    .option('--channel <n>', 'use only this channel, counting from 1', numberArgument('channel'));
  for (const option of batchOptions(accurateOption(command)).options) option.makeOptionMandatory(false);
  command.action(run);
}
