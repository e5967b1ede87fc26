import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { count } from '../../core/count.ts';
import { findRecordings, tracksApart } from '../files/corpus.ts';
import { describeFault, naming } from '../files/fault.ts';
import { writeAtomicAsync } from '../files/write.ts';
import { eachAtOnce } from '../workers/each.ts';
import type { Pool } from '../workers/pool.ts';
import type { Progress } from '../workers/task.ts';
import { numberArgument, parseShard, type Shard } from './arguments.ts';

export type Found = Awaited<ReturnType<typeof findRecordings>>['recordings'][number];

export interface BatchOptions {
  output: string;
  force?: boolean;
  skipExisting?: boolean;
  shard?: Shard;
  jobs: number;
}

export function jobsOption(command: Command): Command {
  return command.addOption(
    new Option('--jobs <n>', 'worker threads')
      .argParser(numberArgument('jobs'))
      .default(availableParallelism(), 'one for each core'),
  );
}

/** The options of every command that writes a TextGrid per recording. */
export function batchOptions(command: Command): Command {
  return jobsOption(command)
    .requiredOption('-o, --output <folder>', 'where to write NAME.TextGrid, mirroring the input folders')
    .option('--force', 'replace existing files, keeping a copy of any that holds more')
    .option('--skip-existing', 'pass over recordings whose TextGrid is already there')
    .option('--shard <i/n>', 'do only the i-th of n equal shares of the recordings, counting from 1', parseShard);
}

export function warn(message: string): void {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}`);
}

/** Names a failed input. The command goes on, and exits with 1. */
export function fail(message: string): void {
  warn(message);
  process.exitCode = 1;
}

/** A fault of one recording, in words that name it. */
export function faultOf(path: string, error: unknown): string {
  return naming(path, describeFault(error));
}

/** The recordings of an input. A track that is named without its fellows is read alone, unless its take has the text that is needed. */
async function recordingsOf(input: string, named: ReadonlySet<string>, needsText: boolean): Promise<Found[]> {
  const { recordings, warnings, hints } = await findRecordings(input);
  [...warnings, ...hints].forEach(warn);
  const [{ tracks = [], transcriptPath, annotationPaths = [] } = {}] = recordings;
  const own = tracks.filter(({ audioPath }) => resolve(audioPath) === resolve(input));
  const isWhole = tracks.every(({ audioPath }) => named.has(resolve(audioPath)));
  const hasText = transcriptPath !== undefined || annotationPaths.length > 0;
  return own.length === 0 || isWhole || (needsText && hasText) ? recordings : own;
}

/** The tracks of a take go apart where a source of texts has some for them, and none for the take. */
export function apartByTexts(recordings: readonly Found[], hasText: (recording: Found) => boolean): Found[] {
  return tracksApart(recordings, (take, tracks) => !hasText(take) && tracks.some(hasText));
}

/** Says which files are read as one. */
function tellOfTakes(recordings: readonly Found[]): void {
  const [first, ...others] = recordings.filter(({ tracks }) => tracks);
  if (!first) return;
  const files = first.tracks?.map(({ audioPath }) => basename(audioPath)).join(', ');
  const more = others.length > 0 ? ` Likewise for ${count(others.length, 'more take')}.` : '';
  warn(`${first.name}: the files ${files} are read as the channels of one recording, in this order.${more}`);
}

interface Gathering {
  /** False for a command that reads nothing but sound. */
  needsText?: boolean;
  /** Gives the recordings their texts from elsewhere. */
  withTexts?(recordings: Found[]): Found[] | Promise<Found[]>;
}

/** Every recording of the inputs once, in an order that is the same on every machine. */
export async function gather(
  inputs: readonly string[],
  { needsText = true, withTexts }: Gathering = {},
): Promise<Found[]> {
  const named = new Set(inputs.map((input) => resolve(input)));
  const byName = new Map<string, Found>();
  for (const input of inputs) {
    try {
      const recordings = await recordingsOf(input, named, needsText);
      if (recordings.length === 0) fail(`${input}: there is no recording here.`);
      for (const recording of recordings) {
        const other = byName.get(recording.name);
        if (!other) byName.set(recording.name, recording);
        else if (resolve(other.audioPath) !== resolve(recording.audioPath)) {
          fail(
            `${recording.audioPath}: its results would have the same name as those of ${other.audioPath}. Give the folder that holds both instead.`,
          );
        }
      }
    } catch (error) {
      fail(describeFault(error, input));
    }
  }
  const found = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const recordings = withTexts ? await withTexts(found) : found;
  tellOfTakes(recordings);
  return recordings;
}

export function outputPath(recording: Found, options: BatchOptions): string {
  return join(options.output, `${recording.name}.TextGrid`);
}

/** This run's share of the recordings, less those whose result is there and may not be replaced. */
export function toDo(recordings: readonly Found[], options: BatchOptions): Found[] {
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  return recordings.filter((recording, i) => {
    if (i % count !== index - 1) return false;
    const path = outputPath(recording, options);
    if (!existsSync(path)) return true;
    if (options.skipExisting) return false;
    if (!options.force) fail(`${path} exists. Add --force to replace it, or --skip-existing to pass over it.`);
    return options.force;
  });
}

/** With this many recordings for each thread, one that waits behind another at the end costs little. */
const MANY_PER_THREAD = 32;

/** The threads for a run over this many recordings. */
export async function poolFor(recordings: number, { jobs }: Pick<BatchOptions, 'jobs'>): Promise<Pool> {
  return new (await import('../workers/pool.ts')).Pool(jobs, undefined, recordings >= MANY_PER_THREAD * jobs);
}

/** Runs `work` on each recording with a progress bar on a terminal. A failure is named, and the rest is still done. */
export async function eachRecording<Recording extends Pick<Found, 'audioPath'>>(
  recordings: readonly Recording[],
  pool: Pool,
  work: (recording: Recording, index: number, onProgress: Progress) => Promise<void>,
): Promise<void> {
  const bar = process.stderr.isTTY
    ? new (await import('cli-progress')).SingleBar({ format: '{bar} {done}/{total}', clearOnComplete: true })
    : undefined;
  bar?.start(recordings.length, 0, { done: 0 });
  let done = 0;
  // More than the threads, so that none waits while results are written.
  await eachAtOnce(recordings, 4 * pool.threads, async (recording, index) => {
    const onProgress = (fraction: number): void => bar?.update(done + fraction);
    await work(recording, index, onProgress).catch((error: unknown) => fail(faultOf(recording.audioPath, error)));
    bar?.update(++done, { done });
  });
  bar?.stop();
}

/** Writes the TextGrid that `make` gives for each recording, and prints its path. */
export function writeEach(
  recordings: readonly Found[],
  options: BatchOptions,
  pool: Pool,
  make: (recording: Found, onProgress: Progress) => Promise<{ text: string; warnings: string[] }>,
): Promise<void> {
  return eachRecording(recordings, pool, async (recording, _, onProgress) => {
    const { text, warnings } = await make(recording, onProgress);
    warnings.forEach(warn);
    const path = outputPath(recording, options);
    if (existsSync(path)) (await import('../operations/export/replace.ts')).keepIfMore(path, text).forEach(warn);
    await writeAtomicAsync(path, text);
    console.log(path);
  });
}
