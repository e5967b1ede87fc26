import type { Candidate } from '../annotation/segmentation.ts';
import { countMatches, type StrictScores, strictScores } from './matching.ts';
import { type ErrorRates, errorRates } from './rates.ts';

/** One recording: its true boundaries, and all that a method considered. */
export interface SweepInput {
  reference: readonly number[];
  candidates: readonly Candidate[];
  duration: number;
}

/** `falseAlarm` against `missedDetection` is the ROC curve as the papers draw it. */
export interface OperatingPoint extends StrictScores, ErrorRates {
  threshold: number;
}

const THRESHOLDS = Array.from({ length: 49 }, (_, i) => (i + 1) / 50);

/** The scores at each threshold, from the most sensitive to the least. */
export function sweep(
  files: readonly SweepInput[],
  toleranceSeconds?: number,
  thresholds: readonly number[] = THRESHOLDS,
): OperatingPoint[] {
  const seconds = files.reduce((sum, file) => sum + file.duration, 0);
  return thresholds.map((threshold) => {
    const counts = files.map(({ reference, candidates }) => {
      const times = candidates.filter(({ strength }) => strength >= threshold).map(({ time }) => time);
      return countMatches(reference, times, toleranceSeconds);
    });
    const scores = strictScores(counts);
    return { threshold, ...scores, ...errorRates(scores, seconds) };
  });
}

/** The point with the highest F1; of several, the middle one, which is the safest on new recordings. */
export function bestPoint(points: readonly OperatingPoint[]): OperatingPoint {
  const highest = Math.max(...points.map(({ f1 }) => f1));
  const best = points.filter(({ f1 }) => f1 === highest);
  return best[best.length >> 1];
}
