// How unlike a token is to the others of its label. A wrong label, a misplaced edge and a cough all stand out by it.
import type { Span } from '../../annotation/tier.ts';
import { type SignalSource, toSamples } from '../../audio/signal.ts';
import { mean, median } from '../../dsp/statistics.ts';
import { frameAt } from '../../features/frames.ts';
import { mfcc } from '../../features/mfcc.ts';
import { foldLabel } from '../label-index.ts';
import type { ListedToken } from './list.ts';

export const SHAPE_RATE = 16_000;
const CEPSTRA = { windowSeconds: 0.02, hopSeconds: 0.005, preEmphasis: 0.97, bands: 24, coefficients: 9 };
const PARTS = 3;
/** Of a longer token, the middle is taken. */
const LONGEST_SECONDS = 3;
/** A token is compared with those of its own tier, and so of its own speaker, if that has this many of its label. */
const LEAST_OWN_TOKENS = 10;
const LEAST_TOKENS = 3;
/** The median absolute deviation of a normal distribution, in standard deviations. */
const NORMAL_DEVIATION = 0.6745;

/** The mean cepstrum of each third of a token, and the log of its duration. Its level is taken from its own mean. */
export function shapeOfToken(source: SignalSource, { start, end }: Span): number[] {
  const { sampleRate } = source;
  const seconds = Math.min(LONGEST_SECONDS, Math.max(end - start, PARTS * CEPSTRA.hopSeconds)) + CEPSTRA.windowSeconds;
  const samples = source.read(toSamples((start + end - seconds) / 2, sampleRate), toSamples(seconds, sampleRate));
  const frames = mfcc({ samples, sampleRate }, CEPSTRA);
  const parts = Array.from({ length: PARTS }, (_, part) => {
    const [from, to] = [part, part + 1].map((n) => Math.round((n * frames.count) / PARTS));
    const own = Array.from({ length: to - from }, (_, i) => frameAt(frames, from + i));
    return Array.from({ length: frames.width }, (_, n) => mean(own.map((frame) => frame[n])));
  });
  const level = mean(parts.map(([zeroth]) => zeroth));
  return [...parts.flatMap(([zeroth, ...rest]) => [zeroth - level, ...rest]), Math.log(seconds)];
}

/** Gives the root mean square of a shape's distances from the group's medians, in robust standard deviations. */
function distanceFrom(group: readonly number[][]): (shape: number[]) => number {
  const centres = group[0].map((_, n) => median(group.map((shape) => shape[n])));
  const spreads = centres.map((centre, n) => median(group.map((shape) => Math.abs(shape[n] - centre))));
  const squared = (value: number, n: number): number =>
    spreads[n] > 0 ? ((NORMAL_DEVIATION * (value - centres[n])) / spreads[n]) ** 2 : 0;
  return (shape) => Math.sqrt(mean(shape.map(squared)));
}

/** About 1 for a usual token. There is none for a token with no shape, or with too few others of its label. */
export function unlikenesses(
  tokens: readonly Pick<ListedToken, 'tier' | 'label'>[],
  shapes: readonly (number[] | undefined)[],
): (number | null)[] {
  const values: (number | null)[] = tokens.map(() => null);
  const shaped = tokens.flatMap((token, index) => (shapes[index] ? [{ ...token, index, shape: shapes[index] }] : []));
  for (const all of Map.groupBy(shaped, ({ label }) => foldLabel(label)).values()) {
    if (all.length < LEAST_TOKENS) continue;
    const fromAll = distanceFrom(all.map(({ shape }) => shape));
    for (const own of Map.groupBy(all, ({ tier }) => tier).values()) {
      const distance = own.length >= LEAST_OWN_TOKENS ? distanceFrom(own.map(({ shape }) => shape)) : fromAll;
      for (const { index, shape } of own) values[index] = distance(shape);
    }
  }
  return values;
}
