import { gaussianSmooth } from '../dsp/smoothing.ts';
import { maximum, mean, variance } from '../dsp/statistics.ts';
import type { Frames } from '../features/frames.ts';

/** One feature over time. */
export function column({ values, width, count }: Frames, index: number): Float32Array {
  const series = new Float32Array(count);
  for (let frame = 0; frame < count; frame++) series[frame] = values[frame * width + index];
  return series;
}

export function columns(frames: Frames): Float32Array[] {
  return Array.from({ length: frames.width }, (_, index) => column(frames, index));
}

/** Frames at the times of `like`, with one feature per series. */
export function fromColumns(like: Pick<Frames, 'start' | 'step' | 'count'>, series: Float32Array[]): Frames {
  const { start, step, count } = like;
  const width = series.length;
  const values = new Float32Array(count * width);
  series.forEach((one, index) => {
    for (let frame = 0; frame < count; frame++) values[frame * width + index] = one[frame];
  });
  return { start, step, count, width, values };
}

export function mapColumns(frames: Frames, change: (series: Float32Array) => Float32Array): Frames {
  return fromColumns(frames, columns(frames).map(change));
}

/** Keeps a constant series, or its rounding noise, from being blown up. */
const LEAST_SPREAD = 1e-3;

/** To mean 0 and variance 1. */
export function standardise(series: Float32Array): Float32Array {
  const centre = mean(series);
  const spread = Math.max(LEAST_SPREAD, Math.sqrt(variance(series)));
  return series.map((value) => (value - centre) / spread);
}

export function overMaximum(series: Float32Array): Float32Array {
  const highest = Math.max(LEAST_SPREAD, maximum(series));
  return series.map((value) => value / highest);
}

export function smoothFrames(frames: Frames, deviationMs: number): Frames {
  return { ...frames, values: gaussianSmooth(frames.values, deviationMs / 1000 / frames.step, frames.width) };
}

/** A duration as a whole number of steps, at least one. */
export function stepsIn(ms: number, { step }: { step: number }): number {
  return Math.max(1, Math.round(ms / 1000 / step));
}

/** One minus the cosine of the angle between the frames `lag` steps before and after each frame. */
export function cosineDistance({ values, width, count }: Frames, lag: number): Float32Array {
  const distances = new Float32Array(count);
  for (let frame = 0; frame < count; frame++) {
    const before = Math.max(0, frame - lag) * width;
    const after = Math.min(count - 1, frame + lag) * width;
    let product = LEAST_SPREAD;
    let beforeSquared = LEAST_SPREAD;
    let afterSquared = LEAST_SPREAD;
    for (let i = 0; i < width; i++) {
      product += values[before + i] * values[after + i];
      beforeSquared += values[before + i] ** 2;
      afterSquared += values[after + i] ** 2;
    }
    distances[frame] = Math.max(0, 1 - product / Math.sqrt(beforeSquared * afterSquared));
  }
  return distances;
}
