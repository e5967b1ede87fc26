import { indexAt } from '../annotation/find.ts';
import type { Span } from '../annotation/tier.ts';
import type { AudioReader } from '../audio/reader.ts';
import { toSamples } from '../audio/signal.ts';
import { mean, quantile } from '../dsp/statistics.ts';

type Reader = Pick<AudioReader, 'info' | 'read'>;

const PROBE_SECONDS = 0.05;
const MOST_PROBES = 600;
const LEAST_PROBES = { alone: 10, inAll: 4 };
/** A speaker must stand out from the others by this much more on one channel than on another. */
export const LEAST_SEPARATION_DB = 8;
/** A channel whose level varies by less than this holds only noise. */
const LEAST_RANGE_DB = 10;
const LEAST_POWER = 1e-12;

export const decibels = (power: number): number => 10 * Math.log10(power + LEAST_POWER);

/** The power of the difference between neighbouring samples, which leaves out hum and rumble. */
export function speechPower(samples: Float32Array): number {
  let sum = 0;
  for (let i = 1; i < samples.length; i++) sum += (samples[i] - samples[i - 1]) ** 2;
  return sum / samples.length;
}

export function isLive(powers: ArrayLike<number>): boolean {
  return decibels(quantile(powers, 0.98)) - decibels(quantile(powers, 0.05)) >= LEAST_RANGE_DB;
}

/** The starts of probes, spread evenly over the parts of `spans` that lie in none of `without`. */
function probeTimes(spans: readonly Span[], without: readonly Span[]): number[] {
  let reach = 0;
  const taken = without
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => {
      reach = Math.max(reach, end);
      return { time: start, reach };
    });
  const times: number[] = [];
  for (const { start, end } of spans) {
    for (let time = start; time + PROBE_SECONDS <= end; time += PROBE_SECONDS)
      if (!(taken[indexAt(taken, time + PROBE_SECONDS)]?.reach > time)) times.push(time);
  }
  const stride = Math.ceil(times.length / MOST_PROBES);
  return times.filter((_, i) => i % stride === 0);
}

/**
 * The channel, from 0, that holds a speaker's own microphone; none if the channels do not separate the speakers. It
 * compares the speaker with the others within each channel, where only one side talks, so the gains do not matter.
 */
export function ownChannel({ info, read }: Reader, own: readonly Span[], others: readonly Span[]): number | undefined {
  if (info.channels === 1) return undefined;
  const clipped = (spans: readonly Span[]): Span[] =>
    spans.map(({ start, end }) => ({ start: Math.max(0, start), end: Math.min(info.duration, end) }));
  const timesOf = (spans: readonly Span[], without: readonly Span[]): number[] => {
    const alone = probeTimes(clipped(spans), without);
    // Someone who only chimes in is hardly ever heard alone.
    return alone.length >= LEAST_PROBES.alone ? alone : probeTimes(clipped(spans), []);
  };
  const sides = [timesOf(own, others), timesOf(others, own)];
  if (sides.some((times) => times.length < LEAST_PROBES.inAll)) return undefined;
  const length = toSamples(PROBE_SECONDS, info.sampleRate);
  const probes = sides.map((times) =>
    times.map((time) => read(toSamples(time, info.sampleRate), length).map(speechPower)),
  );
  const leads = Array.from({ length: info.channels }, (_, channel) => {
    const [ours, theirs] = probes.map((side) => side.map((powers) => powers[channel]));
    return isLive([...ours, ...theirs]) ? [{ channel, db: decibels(mean(ours)) - decibels(mean(theirs)) }] : [];
  })
    .flat()
    .sort((a, b) => b.db - a.db);
  return leads.length > 1 && leads[0].db - leads[leads.length - 1].db >= LEAST_SEPARATION_DB
    ? leads[0].channel
    : undefined;
}
