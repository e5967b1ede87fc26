import { type Change, marksChange } from './change.ts';
import { isChecked } from './checked.ts';
import { anyWithin, indexAt } from './find.ts';
import type { Candidate } from './segmentation.ts';
import { LEAST_INTERVAL_SECONDS, type Mark, proposedMark, type Span, type Tier } from './tier.ts';

/** A candidate this near to a boundary is taken to be that boundary. */
export const SAME_BOUNDARY_SECONDS = 0.02;
/** A candidate this near to a proposal that a person removed, or moved away, is that proposal again. */
export const SAME_PROPOSAL_SECONDS = 0.01;

/** Tells whether a time is free for a text-free proposal, given the marks that stay. */
function vacancy(grid: Span, tier: Tier, staying: readonly Mark[]): (time: number) => boolean {
  const taken = staying.slice(1).map((mark) => mark.time);
  const settled = [...tier.rejected, ...staying.flatMap((mark) => mark.proposedTime ?? [])].sort((a, b) => a - b);
  return (time: number): boolean =>
    time > grid.start + LEAST_INTERVAL_SECONDS &&
    time < grid.end - LEAST_INTERVAL_SECONDS &&
    staying[indexAt(staying, time)].text === '' &&
    !anyWithin(taken, time, SAME_BOUNDARY_SECONDS) &&
    !anyWithin(settled, time, SAME_PROPOSAL_SECONDS);
}

/**
 * Replaces a tier's open proposals by the candidates from `threshold` up. Checked boundaries stay, and so do
 * labelled intervals with both their edges: a method that knows no labels could only spoil them.
 */
export function applyCandidates(
  grid: Span,
  tier: Tier,
  candidates: readonly Candidate[],
  threshold: number,
  method: string,
): Change[] {
  const { open = [], staying = [] } = Object.groupBy(tier.marks, (mark, i) =>
    i > 0 && !isChecked(mark) && mark.text === '' && tier.marks[i - 1].text === '' ? 'open' : 'staying',
  );
  const isFree = vacancy(grid, tier, staying);
  const fresh = candidates
    .filter(({ time, strength }, i) => strength >= threshold && time !== candidates[i - 1]?.time && isFree(time))
    .map(({ time, strength }) => proposedMark(time, strength, method));
  return marksChange(tier, open, fresh);
}

/** The candidates within `span` that the tier has no boundary for, and that no one has turned down. */
export function spareCandidates(tier: Tier, candidates: readonly Candidate[], span: Span): Candidate[] {
  return candidates.slice(indexAt(candidates, span.start) + 1, indexAt(candidates, span.end) + 1).filter(({ time }) => {
    const before = indexAt(tier.marks, time + SAME_PROPOSAL_SECONDS);
    const isTaken = before > 0 && tier.marks[before].time >= time - SAME_PROPOSAL_SECONDS;
    return !isTaken && !anyWithin(tier.rejected, time, SAME_PROPOSAL_SECONDS);
  });
}
