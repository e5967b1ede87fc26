// What a review asks about in one recording, and what accepting changes there.
import { acceptAt, acceptMarks, addBoundary, COINCIDE_SECONDS, rejectTimes } from '../annotation/boundary-edits.ts';
import type { Change, CountedChanges } from '../annotation/change.ts';
import { isChecked } from '../annotation/checked.ts';
import { isOpen } from '../annotation/doubts.ts';
import { anyWithin, boundaryAt, boundaryIndex } from '../annotation/find.ts';
import { SAME_BOUNDARY_SECONDS, SAME_PROPOSAL_SECONDS } from '../annotation/proposals.ts';
import { ownTiers } from '../annotation/speaker-edits.ts';
import { speakerOf } from '../annotation/speakers.ts';
import type { Grid, Mark, Tier } from '../annotation/tier.ts';
import { doubtKey, type TierDoubt } from '../annotation/tier-doubt.ts';
import type { BoundaryItem, DoubtItem, ReviewItem } from './review-item.ts';

/** The doubt as the recording holds it, while it is still open. */
export function openDoubt({ tiers }: Grid, item: DoubtItem): TierDoubt | undefined {
  const key = doubtKey(item);
  return tiers.find(({ id }) => id === item.tier)?.doubts?.find((doubt) => isOpen(doubt) && doubtKey(doubt) === key);
}

/** The tier in which an item is still to be settled, if it is. Of a speaker's tiers that share a boundary, it is the finest. */
export function tierInQuestion(grid: Grid, item: ReviewItem): Tier | undefined {
  const tiers = ownTiers(grid);
  const listed = tiers.find(({ id }) => id === item.tier);
  if (!listed) return undefined;
  if (item.kind === 'doubt') return openDoubt(grid, item) && listed;
  if (item.kind === 'miss') {
    const isSettled =
      boundaryAt(listed, item.time, SAME_BOUNDARY_SECONDS) ||
      anyWithin(listed.rejected, item.time, SAME_PROPOSAL_SECONDS);
    return isSettled ? undefined : listed;
  }
  const sharing = tiers.filter((tier) => {
    const mark = boundaryAt(tier, item.time, COINCIDE_SECONDS);
    return mark && !isChecked(mark) && speakerOf(tiers, tier) === speakerOf(tiers, listed);
  });
  return sharing.sort((a, b) => b.marks.length - a.marks.length)[0];
}

/** Where a proposal is now, however it has been moved since; -1 if it is gone. */
export function indexOfProposal(tier: Tier, proposal: Mark): number {
  const isSame = (mark?: Mark): boolean =>
    mark?.proposedTime === proposal.proposedTime && mark.confidence === proposal.confidence;
  const unmoved = boundaryIndex(tier, proposal.time);
  if (isSame(tier.marks[unmoved])) return unmoved;
  return proposal.proposedTime === null ? -1 : tier.marks.findIndex(isSame);
}

/** Accepts those of the items that are still open proposals and, if `linked`, the boundaries that coincide with them. */
export function acceptProposals(grid: Grid, items: readonly BoundaryItem[], linked: boolean): Change[] {
  return items.flatMap((item) => {
    const tier = item.kind === 'proposal' && tierInQuestion(grid, item);
    return tier ? acceptAt(grid, tier, [item.time], linked) : [];
  });
}

/** Adds the boundary that was missing, at the candidate's time or at another that a person chose. */
export function addMissing(grid: Grid, tier: Tier, candidate: Mark, time: number): Change[] {
  if (time === candidate.time) return addBoundary(grid, tier, { ...candidate, state: 'accepted' });
  return [...addBoundary(grid, tier, { ...candidate, time, state: 'manual' }), ...rejectTimes(tier, [candidate.time])];
}

/** Accepts, unseen, the proposals from the confidence `least` up. A boundary that several tiers share counts once. */
export function acceptUnseen(tiers: readonly Tier[], least: number): CountedChanges {
  const sure = tiers.map(({ marks }) => marks.filter((mark) => !isChecked(mark) && (mark.confidence ?? 0) >= least));
  return {
    changes: tiers.flatMap((tier, i) => acceptMarks(tier, sure[i], 'bulk')),
    count: new Set(sure.flatMap((marks) => marks.map(({ time }) => time))).size,
  };
}
