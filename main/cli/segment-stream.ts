import { resampleStream } from '../../core/audio/resample-stream.ts';
import { openWavStream } from '../../core/audio/wav-stream.ts';
import { count } from '../../core/count.ts';
import type { MethodOptions } from '../../core/segmenters/method.ts';
import { SCHUR_RATE } from '../../core/segmenters/schur/bands.ts';
import { type LiveBoundary, LiveSchur } from '../../core/segmenters/schur/live.ts';
import { warn } from './batch.ts';

export interface StreamSettings {
  options: MethodOptions;
  threshold?: number;
  confidence?: boolean;
  /** From 0. */
  channel?: number;
}

/** Standard input until it ends, or until Ctrl+C, which is how a live recording is ended. */
async function* standardInput(): AsyncGenerator<Uint8Array> {
  let isStopped = false;
  process.on('SIGINT', () => {
    isStopped = true;
    process.stdin.destroy();
  });
  try {
    yield* process.stdin;
  } catch (error) {
    if (!isStopped) throw error;
  }
}

async function printBoundaries({ options, threshold = 0, confidence, channel }: StreamSettings): Promise<void> {
  const schur = new LiveSchur(options);
  const { sampleRate, blocks, warnings } = await openWavStream(standardInput(), 'Standard input', channel);
  warn(`Each boundary is printed when ${schur.delaySeconds.toFixed(2)} s more of the sound has arrived.`);
  let [printed, longestDelay, busyMs] = [0, 0, 0];
  const print = (boundaries: readonly LiveBoundary[]): void => {
    for (const { time, strength, delaySeconds } of boundaries.filter((one) => one.strength >= threshold)) {
      console.log(confidence ? `${time.toFixed(5)}\t${strength.toFixed(3)}` : time.toFixed(5));
      printed++;
      longestDelay = Math.max(longestDelay, delaySeconds);
    }
  };
  for await (const samples of resampleStream(blocks, sampleRate, SCHUR_RATE)) {
    const began = performance.now();
    print(schur.push(samples));
    busyMs += performance.now() - began;
  }
  print(schur.end());
  warnings.forEach(warn);
  const delay = printed > 0 ? ` The longest delay was ${longestDelay.toFixed(3)} s.` : '';
  warn(
    `${count(printed, 'boundary', 'boundaries')} in ${schur.seconds.toFixed(2)} s of sound, which took ${(busyMs / 1000).toFixed(2)} s to analyse.${delay}`,
  );
}

/** Prints the time of each boundary of the WAV on standard input, as soon as it is settled. */
export function segmentStream(settings: StreamSettings): Promise<void> {
  // After a fault, a recorder would otherwise keep the command alive.
  return printBoundaries(settings).finally(() => process.stdin.destroy());
}
