import type { Span } from '../annotation/tier.ts';
import { type Track, valueAt } from '../dsp/track.ts';

/** Each defined frame counts for as much of its step as lies within the span. */
function weightedMean({ start, step, values }: Track, span: Span, measure: (value: number) => number): number {
  const [from, to] = [span.start, span.end].map((time) => (time - start) / step);
  let [sum, weights] = [0, 0];
  for (let i = Math.max(0, Math.round(from)); i <= Math.min(values.length - 1, Math.round(to)); i++) {
    if (Number.isNaN(values[i])) continue;
    const weight = Math.min(to, i + 0.5) - Math.max(from, i - 0.5);
    sum += weight * measure(values[i]);
    weights += weight;
  }
  return sum / weights;
}

/** A track's mean where it is defined within a span, or its value at a span of no length. NaN if it has none there. */
export function meanOver(track: Track, span: Span): number {
  return span.end > span.start ? weightedMean(track, span, (value) => value) : valueAt(track, span.start);
}

/** The same for a track in dB, whose energy is what is averaged, as by default in Praat. */
export function meanLevelOver(track: Track, span: Span): number {
  if (span.end <= span.start) return valueAt(track, span.start);
  return 10 * Math.log10(weightedMean(track, span, (db) => 10 ** (db / 10)));
}
