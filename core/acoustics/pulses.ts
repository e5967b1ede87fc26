import type { Span } from '../annotation/tier.ts';
import { type Signal, type SignalSource, sourceOf, toSamples } from '../audio/signal.ts';
import { type Track, valueAt } from '../dsp/track.ts';
import { peakOf } from './grid.ts';

/** The next pulse is sought this many periods away. */
const REACH_PERIODS = { least: 0.8, most: 1.25 };
/** A period must be this much like the last, and this loud beside the peak of the sound; more so beyond the voicing. */
const LEAST_WITHIN = { correlation: 0.3, peak: 0.01 };
const LEAST_BEYOND = { correlation: 0.7, peak: 0.023 };

export function voicedSpans({ start, step, values }: Track): Span[] {
  const spans: Span[] = [];
  values.forEach((hz, i) => {
    if (Number.isNaN(hz)) return;
    const end = start + (i + 0.5) * step;
    if (values[i - 1] > 0) spans[spans.length - 1].end = end;
    else spans.push({ start: end - step, end });
  });
  return spans;
}

/** How far from the middle value the top of a parabola through three lies. */
function vertexOffset(before: number, at: number, after: number): number {
  const offset = (before - after) / (2 * (before - 2 * at + after));
  return Math.abs(offset) <= 0.5 ? offset : 0;
}

/** The position of the greatest excursion within half a period of `centre`. */
function extremeNear(samples: Float32Array, centre: number, period: number): number {
  let best = Math.max(0, Math.round(centre - period / 2));
  for (let i = best; i <= centre + period / 2; i++) if (Math.abs(samples[i]) > Math.abs(samples[best])) best = i;
  return best + vertexOffset(samples[best - 1], samples[best], samples[best + 1]);
}

/** Where, about a period on in `direction`, the waveform is most like the period around `centre`. */
function likestPeriod(
  samples: Float32Array,
  centre: number,
  period: number,
  direction: -1 | 1,
): { position: number; correlation: number; peak: number } {
  const [first, last] = [Math.round(centre - period / 2), Math.round(centre + period / 2)];
  const leastLag = Math.floor(REACH_PERIODS.least * period);
  const correlations = new Float64Array(Math.ceil(REACH_PERIODS.most * period) - leastLag + 1);
  let best = 0;
  for (let k = 0; k < correlations.length; k++) {
    const lag = direction * (leastLag + k);
    const end = Math.min(last + 1, samples.length, samples.length - lag);
    let products = 0;
    let own = 0;
    let other = 0;
    for (let i = Math.max(first, 0, -lag); i < end; i++) {
      const here = samples[i];
      const there = samples[i + lag];
      products += here * there;
      own += here * here;
      other += there * there;
    }
    correlations[k] = products / Math.sqrt(own * other) || 0;
    if (correlations[k] > correlations[best]) best = k;
  }
  const shift = direction * (leastLag + best);
  let peak = 0;
  for (let i = Math.max(0, first + shift); i <= Math.min(samples.length - 1, last + shift); i++)
    peak = Math.max(peak, Math.abs(samples[i]));
  const lag = leastLag + best + vertexOffset(correlations[best - 1], correlations[best], correlations[best + 1]);
  return { position: centre + direction * lag, correlation: correlations[best], peak };
}

/** Sound beyond a voiced stretch, for its outermost pulses. */
const MARGIN_SECONDS = 0.06;

/**
 * The times of the glottal pulses of one voiced stretch, by waveform matching, as in Praat's `To PointProcess (cc)`: from the
 * greatest excursion in its middle, a period at a time to either side. `loudest` is the peak of the whole sound.
 */
export function pulsesWithin(source: SignalSource, pitch: Track, span: Span, loudest: number): number[] {
  const { sampleRate } = source;
  const first = toSamples(span.start - MARGIN_SECONDS, sampleRate);
  const samples = source.read(first, toSamples(span.end + MARGIN_SECONDS, sampleRate) - first);
  const timeOf = (position: number): number => (first + position + 0.5) / sampleRate;
  const periodAt = (time: number): number =>
    sampleRate / valueAt(pitch, Math.min(span.end - pitch.step / 2, Math.max(span.start + pitch.step / 2, time)));
  const middle = (span.start + span.end) / 2;
  const anchor = extremeNear(samples, middle * sampleRate - 0.5 - first, periodAt(middle));
  const walk = (direction: -1 | 1): number[] => {
    const found: number[] = [];
    for (let at = anchor, isWithin = true; isWithin; ) {
      const { position, correlation, peak } = likestPeriod(samples, at, periodAt(timeOf(at)), direction);
      at = position;
      isWithin = timeOf(at) > span.start && timeOf(at) < span.end;
      const least = isWithin ? LEAST_WITHIN : LEAST_BEYOND;
      if (correlation > least.correlation && peak > least.peak * loudest) found.push(timeOf(at));
    }
    return found;
  };
  return [...walk(-1).reverse(), timeOf(anchor), ...walk(1)];
}

/** Those of a whole sound. */
export function pulses(signal: Signal, pitch: Track): number[] {
  const source = sourceOf(signal);
  const loudest = peakOf(source);
  const times: number[] = [];
  for (const span of voicedSpans(pitch)) {
    // A short voiceless stretch may have been crossed from its other side already.
    const free =
      (times.at(-1) ?? Number.NEGATIVE_INFINITY) + REACH_PERIODS.least / valueAt(pitch, span.start + pitch.step / 2);
    for (const time of pulsesWithin(source, pitch, span, loudest)) if (time > free) times.push(time);
  }
  return times;
}
