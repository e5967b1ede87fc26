import type { Candidate } from '../annotation/segmentation.ts';
import { countMatches, type MatchCounts, type StrictScores, strictScores } from './matching.ts';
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

export const STRENGTHS: readonly number[] = Array.from({ length: 49 }, (_, i) => (i + 1) / 50);
/** Figure 4 of Cherniz, Torres and Rufiner. */
export const BETAS: readonly number[] = Array.from({ length: 100 }, (_, i) => (i + 1) / 100);

export function operatingPoint(threshold: number, files: readonly MatchCounts[], seconds: number): OperatingPoint {
  const scores = strictScores(files);
  return { threshold, ...scores, ...errorRates(scores, seconds) };
}

/** The scores at each threshold, from the most sensitive to the least. */
export function sweep(
  files: readonly SweepInput[],
  toleranceSeconds?: number,
  thresholds: readonly number[] = STRENGTHS,
): OperatingPoint[] {
  const seconds = files.reduce((sum, file) => sum + file.duration, 0);
  return thresholds.map((threshold) => {
    const counts = files.map(({ reference, candidates }) => {
      const times = candidates.filter(({ strength }) => strength >= threshold).map(({ time }) => time);
      return countMatches(reference, times, toleranceSeconds);
    });
    return operatingPoint(threshold, counts, seconds);
  });
}

/** The point with the highest F1; of several, the middle one, which is the safest on new recordings. */
export function bestPoint(points: readonly OperatingPoint[]): OperatingPoint {
  const highest = Math.max(...points.map(({ f1 }) => f1));
  const best = points.filter(({ f1 }) => f1 === highest);
  return best[best.length >> 1];
}
