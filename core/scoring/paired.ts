import { incompleteBeta } from '../dsp/special.ts';
import { mean, variance } from '../dsp/statistics.ts';
import { type MatchCounts, strictScores } from './matching.ts';

export interface PairedTest {
  files: number;
  /** The mean over the files of the first system's score minus the second's. */
  meanDifference: number;
  /** Files on which the first system is better, and worse. */
  wins: number;
  losses: number;
  /** Student's t, with one degree of freedom fewer than there are files; undefined where the differences do not vary. */
  t?: number;
  /** Two-sided; undefined for fewer than two files. */
  p?: number;
}

/** Student's paired t-test on the scores of two systems on the same files. */
export function pairedTTest(first: readonly number[], second: readonly number[]): PairedTest {
  const gaps = first.map((score, i) => score - second[i]);
  const meanDifference = mean(gaps);
  const [wins, losses] = [1, -1].map((sign) => gaps.filter((gap) => sign * gap > 0).length);
  const counts = { files: gaps.length, meanDifference, wins, losses };
  const freedom = gaps.length - 1;
  if (freedom < 1) return counts;
  const standardError = Math.sqrt(variance(gaps) / freedom);
  if (standardError < 1e-12) return { ...counts, p: wins + losses > 0 ? 0 : 1 };
  const t = meanDifference / standardError;
  return { ...counts, t, p: incompleteBeta(freedom / (freedom + t * t), freedom / 2, 0.5) };
}

/** On the F1 of each file, as `Report.perFile` counts it. */
export function pairedTest(first: readonly MatchCounts[], second: readonly MatchCounts[]): PairedTest {
  const f1 = (file: MatchCounts): number => strictScores([file]).f1;
  return pairedTTest(first.map(f1), second.map(f1));
}
