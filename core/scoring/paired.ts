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

export interface OneSidedTest {
  /** Positive where the first system is ahead; undefined where no score varies. */
  t?: number;
  freedom: number;
  /** The chance of such a lead if there is none. */
  p: number;
}

const twoSidedP = (t: number, freedom: number): number => incompleteBeta(freedom / (freedom + t * t), freedom / 2, 0.5);
const f1Of = (file: MatchCounts): number => strictScores([file]).f1;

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
  return { ...counts, t, p: twoSidedP(t, freedom) };
}

/** On the F1 of each file, as `Report.perFile` counts it. */
export function pairedTest(first: readonly MatchCounts[], second: readonly MatchCounts[]): PairedTest {
  return pairedTTest(first.map(f1Of), second.map(f1Of));
}

/** The two-sample t-test with pooled variance, of whether the first mean is the higher. It needs two scores of each. */
export function oneSidedTTest(first: readonly number[], second: readonly number[]): OneSidedTest | undefined {
  if (Math.min(first.length, second.length) < 2) return undefined;
  const freedom = first.length + second.length - 2;
  const pooled = (first.length * variance(first) + second.length * variance(second)) / freedom;
  const standardError = Math.sqrt(pooled * (1 / first.length + 1 / second.length));
  const lead = mean(first) - mean(second);
  if (standardError < 1e-12) return { freedom, p: lead > 0 ? 0 : 1 };
  const t = lead / standardError;
  const tail = twoSidedP(t, freedom) / 2;
  return { t, freedom, p: t > 0 ? tail : 1 - tail };
}

/** Table 3 of Almpanidis and Kotropoulos, on the F1 of each file. */
export function oneSidedTest(first: readonly MatchCounts[], second: readonly MatchCounts[]): OneSidedTest | undefined {
  return oneSidedTTest(first.map(f1Of), second.map(f1Of));
}
