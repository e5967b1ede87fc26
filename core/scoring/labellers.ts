// One's own tier beside a colleague's: what counts towards agreement, and what is left to settle.
import { boundaryTimes } from '../annotation/annotation.ts';
import { isVouchedFor } from '../annotation/checked.ts';
import { plainTier } from '../annotation/exchange.ts';
import { indexAt, nearestIndex } from '../annotation/find.ts';
import { type Counterparts, type Difference, settlingTime } from '../annotation/reconcile.ts';
import { firstBoundary, type Grid, type Tier } from '../annotation/tier.ts';
import { differences, labelPairs, type TierPair } from './agreement.ts';
import { countMatches, type MatchCounts } from './matching.ts';

function plainPair(grid: Grid, { mine, theirs }: Counterparts): TierPair {
  return { reference: plainTier(grid, mine), proposed: plainTier(grid, theirs) };
}

/** A colleague's boundary is compared with one's own work if one has checked one's nearest boundary. */
function isCheckedNear(mine: Tier, time: number): boolean {
  const nearest = mine.marks[nearestIndex(mine.marks, time, firstBoundary(mine))];
  return nearest !== undefined && isVouchedFor(nearest);
}

/** A label is one's own if one typed it, or checked both its edges. */
function isLabelChecked({ marks }: Tier, time: number): boolean {
  const index = indexAt(marks, time);
  return marks[index].typed || marks.slice(Math.max(1, index), index + 2).every(isVouchedFor);
}

/** What one recording adds to the agreement of two people. What a method proposed is no one's judgement. */
export interface CheckedAgreement {
  counts: MatchCounts;
  labels: [string, string][];
  /** How many of one's own boundaries are left out. */
  unchecked: number;
}

export function checkedAgreement(grid: Grid, both: Counterparts, toleranceSeconds: number): CheckedAgreement {
  const pair = plainPair(grid, both);
  const all = [pair.reference, pair.proposed].map((tier) => boundaryTimes(tier));
  const [mine, theirs] = all.map((times) => times.filter((time) => isCheckedNear(both.mine, time)));
  return {
    counts: countMatches(mine, theirs, toleranceSeconds),
    labels: labelPairs(pair, ({ start }) => isLabelChecked(both.mine, start)),
    unchecked: all[0].length - mine.length,
  };
}

export type OpenDifference = Difference & {
  /** Whether one's own side of it is still a method's. */
  isUnchecked: boolean;
};

/** The differences that were not settled by keeping one's own version, with one's own tier as the reference. */
export function openDifferences(grid: Grid, both: Counterparts, toleranceSeconds: number): OpenDifference[] {
  const settled = new Set(both.theirs.rejected);
  return differences(plainPair(grid, both), toleranceSeconds)
    .filter((difference) => !settled.has(settlingTime(grid, both.theirs, difference)))
    .map((difference) => ({
      ...difference,
      isUnchecked: !(difference.kind === 'label' ? isLabelChecked : isCheckedNear)(both.mine, difference.time),
    }));
}
