import type { Signal } from './signal.ts';

/** The time, in seconds from the signal's start, of the zero crossing nearest to `time`. Sample n lies at n + ½ periods. */
export function nearestZeroCrossing({ samples, sampleRate }: Signal, time: number): number | undefined {
  let nearest: number | undefined;
  for (let i = 0; i + 1 < samples.length; i++) {
    if (samples[i] < 0 === samples[i + 1] < 0) continue;
    const crossing = (i + 0.5 + samples[i] / (samples[i] - samples[i + 1])) / sampleRate;
    if (nearest === undefined || Math.abs(crossing - time) < Math.abs(nearest - time)) nearest = crossing;
  }
  return nearest;
}
