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
  /** How often the second pass may run; once if absent. */
  passes?: number;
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
  const held = (length: number): number => Math.max(least, Math.min(most, length));

  /** ΔBIC of eq. 12 as a ratio, for a change at frame `at` between the changes at `before` and `after`. */
  function evidence(before: number, at: number, after: number): number {
    const [from, to] = [Math.max(0, at - held(at - before)), Math.min(count, at + held(after - at))];
    const extra = models.reduce(
      (sum, model) => sum + criterion(model, [from, at, to]) - criterion(model, [from, to]),
      0,
    );
    const needed = (options.penalty * Math.max(LEAST_PENALTY, extra)) / 2; // eq. 14
    return (2 * logLikelihoodRatio(models, from, at, to)) / needed;
  }

  const changes = peaks.map((peak) => ({
    at: peak.index,
    time: start + peak.position * step,
    ratio: peak[options.measure] / leastPeak,
  }));
  // Section 3.3: a rejection lengthens its neighbours' windows, so the survivors are tested again until all stand.
  for (let pass = 0, tested = changes; pass < (options.passes ?? 1); pass++) {
    const candidates = tested.filter(({ ratio }) => ratio >= 1);
    let [accepted, next] = [0, 0];
    for (const change of tested) {
      while (candidates[next]?.at <= change.at) next++;
      change.ratio = Math.min(change.ratio, evidence(accepted, change.at, candidates[next]?.at ?? count));
      if (change.ratio >= 1) accepted = change.at;
    }
    tested = candidates.filter(({ ratio }) => ratio >= 1);
    if (tested.length === candidates.length) break;
  }
  return { curve: { start, step, values }, changes };
}
