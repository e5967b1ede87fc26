import type { Span } from '../annotation/tier.ts';
import { dct } from '../dsp/dct.ts';
import { type Track, valueAt } from '../dsp/track.ts';

export const SHAPE_COEFFICIENTS = 3;
const POINTS = 20;
/** A track with fewer values than this has no shape. */
const LEAST_POINTS = 12;

const transform = dct(POINTS, SHAPE_COEFFICIENTS);

/**
 * The first coefficients of the cosine transform of a track over a span (Watson and Harrington, 1999), in the track's unit: its mean,
 * and the amplitudes of half a cosine and of a whole one. A gap takes the nearest value.
 */
export function shapeOf(track: Track, { start, end }: Span): number[] {
  const values = Float32Array.from({ length: POINTS }, (_, i) =>
    valueAt(track, start + ((i + 0.5) * (end - start)) / POINTS),
  );
  const known = [...values.keys()].filter((i) => !Number.isNaN(values[i]));
  if (known.length < LEAST_POINTS) return [];
  const nearest = (i: number): number =>
    known.reduce((best, each) => (Math.abs(each - i) < Math.abs(best - i) ? each : best));
  const coefficients = new Float32Array(SHAPE_COEFFICIENTS);
  transform(
    values.map((value, i) => (Number.isNaN(value) ? values[nearest(i)] : value)),
    coefficients,
  );
  return Array.from(coefficients, (coefficient, k) => coefficient * Math.sqrt((k === 0 ? 1 : 2) / POINTS));
}
