// One's own tier beside a colleague's: what counts towards agreement, and what is left to settle.
import { boundaryTimes, type Interval } from '../annotation/annotation.ts';
import { isVouchedFor } from '../annotation/checked.ts';
import { holdsConflicts, spansOfConflicts } from '../annotation/conflicts.ts';
import { plainTier } from '../annotation/exchange.ts';
import { boundaryAt, indexAt, nearestIndex, spanIndexAt } from '../annotation/find.ts';
import { type Counterparts, counterpartsOf, type Difference, settlingTime } from '../annotation/reconcile.ts';
import { ownTiers } from '../annotation/speaker-edits.ts';
import { firstBoundary, type Grid, middleOf, type Tier } from '../annotation/tier.ts';
import { counterparts, differences, hasLabels, labelsOfPairs, type TierPair } from './agreement.ts';
import { comparable } from './alignment.ts';
import { countMatches, type MatchCounts } from './matching.ts';
import { allStretches, sampledStretches } from './sample.ts';

export interface ComparisonRequest {
  labeller: string;
  tier: string;
  /** The name of the colleague's tier, if it has another. */
  theirTier?: string;
  toleranceSeconds: number;
}

const FAR_MOVE_SECONDS = 0.5;

/** The tiers that are compared: one pair, or all that have conflicts. */
export function pairsCompared(grid: Grid, asked: ComparisonRequest): Counterparts[] {
  const { tier, labeller, theirTier } = asked;
  if (holdsConflicts(labeller)) return ownTiers(grid).flatMap(({ name }) => counterpartsOf(grid, name, labeller) ?? []);
  const pair = counterpartsOf(grid, tier, labeller, theirTier);
  return pair ? [pair] : [];
}

function plainPair(grid: Grid, { mine, theirs }: Counterparts): TierPair {
  return { reference: plainTier(grid, mine), proposed: plainTier(grid, theirs) };
}

/** A colleague's boundary is compared with one's own work if one has checked one's nearest boundary. */
function isCheckedNear(mine: Tier, time: number): boolean {
  const nearest = mine.marks[nearestIndex(mine.marks, time, firstBoundary(mine))];
  return nearest !== undefined && isVouchedFor(nearest);
}

function hasCheckedEdges({ marks }: Tier, time: number): boolean {
  const index = indexAt(marks, time);
  return marks.slice(Math.max(1, index), index + 2).every(isVouchedFor);
}

/** A label is one's own if one typed it, or checked both its edges. */
function isLabelChecked(tier: Tier, time: number): boolean {
  return tier.marks[indexAt(tier.marks, time)].typed || hasCheckedEdges(tier, time);
}

/** What one stretch of speech adds to the agreement of two people. What a method proposed is no one's judgement. */
export interface StretchAgreement {
  counts: MatchCounts;
  labels: [string, string][];
  /** One's own labelled intervals with the colleague's, where each person has checked both edges. */
  tokens: [Interval, Interval][];
}

export interface CheckedAgreement {
  stretches: StretchAgreement[];
  /** How many of one's own boundaries are left out. */
  unchecked: number;
}

/** Of a sample, only the stretches count that the colleague has worked in. */
export function checkedAgreement(grid: Grid, both: Counterparts, toleranceSeconds: number): CheckedAgreement {
  const pair = plainPair(grid, both);
  const spans = sampledStretches(grid, both.theirs) ?? allStretches(grid, both.mine);
  const byStretch = <Item>(items: readonly Item[], timeOf: (item: Item) => number): Map<number, Item[]> =>
    Map.groupBy(items, (item) => {
      const index = spanIndexAt(spans, timeOf(item));
      return timeOf(item) <= spans[index]?.end ? index : -1;
    });
  const tiers = [both.mine, both.theirs];
  const [mine, theirs] = [pair.reference, pair.proposed].map((tier) => byStretch(boundaryTimes(tier), Number));
  const intervals = byStretch(counterparts(pair), ([ours]) => middleOf(ours));
  const isLabelled = hasLabels(pair.reference) && hasLabels(pair.proposed);
  let unchecked = 0;
  const stretches = spans.map((_, i): StretchAgreement => {
    const [ours, others] = [mine, theirs].map((all) =>
      (all.get(i) ?? []).filter(
        (time) => isCheckedNear(both.mine, time) && (theirs.size === 0 || isCheckedNear(both.theirs, time)),
      ),
    );
    unchecked += (mine.get(i)?.length ?? 0) - ours.length;
    const where = (isChecked: typeof hasCheckedEdges): [Interval, Interval][] =>
      (intervals.get(i) ?? []).filter((two) => two.every(({ start }, side) => isChecked(tiers[side], start)));
    return {
      counts: countMatches(ours, others, toleranceSeconds),
      labels: isLabelled ? labelsOfPairs(where(isLabelChecked)) : [],
      tokens: where(hasCheckedEdges).filter(([{ text }]) => comparable(text) !== ''),
    };
  });
  return {
    stretches: stretches.filter(({ counts, labels }) => counts.reference + counts.proposed + labels.length > 0),
    unchecked,
  };
}

/** Points at one time whose labels differ. */
function relabelledPoints({ mine, theirs }: Counterparts, toleranceSeconds: number): Difference[] {
  return (mine.kind === 'point' ? mine.marks : []).flatMap(({ time, text }): Difference[] => {
    const proposed = boundaryAt(theirs, time, toleranceSeconds)?.text ?? text;
    return proposed === text ? [] : [{ kind: 'label', time, reference: text, proposed }];
  });
}

/** A boundary that each has between the same two labels is one that they have placed differently, however far apart. */
function withFarMoves({ mine, theirs }: Counterparts, found: readonly Difference[]): Difference[] {
  const labelsAt = ({ marks }: Tier, time: number): string =>
    [1, 0].map((back) => comparable(marks[indexAt(marks, time) - back]?.text ?? '')).join('\n');
  const result: Difference[] = [];
  for (const difference of found) {
    const [missing, extra] = ['missing', 'extra'].map((one) =>
      [result.at(-1), difference].find((each) => each?.kind === one),
    );
    const labels = missing && labelsAt(mine, missing.time);
    const isMove = missing && extra && Math.abs(missing.time - extra.time) <= FAR_MOVE_SECONDS;
    if (isMove && labels !== '\n' && labels === labelsAt(theirs, extra.time))
      result[result.length - 1] = { kind: 'moved', time: missing.time, proposedTime: extra.time };
    else result.push(difference);
  }
  return result;
}

export type OpenDifference = Difference & {
  /** The name of one's own tier. */
  tier: string;
  /** Whether one's own side of it is still a method's. */
  isUnchecked: boolean;
};

/** The differences that were not settled by keeping one's own version, with one's own tier as the reference. */
export function openDifferences(grid: Grid, both: Counterparts, toleranceSeconds: number): OpenDifference[] {
  const settled = new Set(both.theirs.rejected);
  const spans = spansOfConflicts(grid, both.theirs) ?? sampledStretches(grid, both.theirs);
  return [
    ...withFarMoves(both, differences(plainPair(grid, both), toleranceSeconds)),
    ...relabelledPoints(both, toleranceSeconds),
  ]
    .filter(({ time }) => !spans || time <= spans[spanIndexAt(spans, time)]?.end)
    .sort((a, b) => a.time - b.time)
    .filter((difference) => !settled.has(settlingTime(grid, both.theirs, difference)))
    .map((difference) => ({
      ...difference,
      tier: both.mine.name,
      isUnchecked: !(difference.kind === 'label' ? isLabelChecked : isCheckedNear)(both.mine, difference.time),
    }));
}
