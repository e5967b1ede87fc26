import { variance } from '../../dsp/statistics.ts';
import type { Frames } from '../../features/frames.ts';
import { stepsIn } from '../columns.ts';
import { type Detection, type PeakMeasure, peaksOf } from '../detection.ts';
import type { Criterion, Marginal } from './criteria.ts';

export interface TwoPassOptions {
  /** α, in standard deviations of the distance curve. */
  threshold: number;
  measure: PeakMeasure;
  sideMs: number;
  /** λ of eq. 12. */
  penalty: number;
  leastSideMs: number;
  mostSideMs: number;
}

const LEAST_SIDE_FRAMES = 2;
/** TIC and ABF2 can price two segments below one; the candidate then needs only a better fit. */
const LEAST_PENALTY = 0.01;

/** ln R of eq. 13. Eq. 16 prints its inverse, whose peaks are the steadiest points. */
export function logLikelihoodRatio(models: readonly Marginal[], from: number, at: number, to: number): number {
  let sum = 0;
  for (const { logLikelihood } of models)
    sum += logLikelihood(from, at) + logLikelihood(at, to) - logLikelihood(from, to);
  return sum;
}

/** DISTBIC (Delacourt and Wellekens): peaks of a distance between sliding windows, each then tested by a criterion. */
export function twoPass<Model extends Marginal>(
  frames: Omit<Frames, 'values' | 'width'>,
  models: readonly Model[],
  criterion: Criterion<Model>,
  options: TwoPassOptions,
): Detection {
  const { count, step } = frames;
  const [side, least, most] = [options.sideMs, options.leastSideMs, options.mostSideMs].map((ms) =>
    Math.max(LEAST_SIDE_FRAMES, stepsIn(ms, frames)),
  );
  // Value i of the curve lies between frames i − 1 and i.
  const start = frames.start - step / 2;
  const values = new Float32Array(count);
  for (let at = LEAST_SIDE_FRAMES; at <= count - LEAST_SIDE_FRAMES; at++)
    values[at] = Math.max(0, logLikelihoodRatio(models, Math.max(0, at - side), at, Math.min(count, at + side)));

  const leastPeak = options.threshold * Math.max(1e-3, Math.sqrt(variance(values)));
  const peaks = peaksOf(values, step);
  const candidates = peaks.filter((peak) => peak[options.measure] >= leastPeak).map((peak) => peak.index);
  const held = (length: number): number => Math.max(least, Math.min(most, length));
  let [accepted, next] = [0, 0];
  const changes = peaks.map((peak) => {
    const at = peak.index;
    while (candidates[next] <= at) next++;
    const from = Math.max(0, at - held(at - accepted));
    const to = Math.min(count, at + held((candidates[next] ?? count) - at));
    const extra = models.reduce(
      (sum, model) => sum + criterion(model, [from, at, to]) - criterion(model, [from, to]),
      0,
    );
    const needed = (options.penalty * Math.max(LEAST_PENALTY, extra)) / 2; // eq. 12 and 14
    const ratio = Math.min(peak[options.measure] / leastPeak, (2 * logLikelihoodRatio(models, from, at, to)) / needed);
    if (ratio >= 1) accepted = at;
    return { time: start + peak.position * step, ratio };
  });
  return { curve: { start, step, values }, changes };
}
