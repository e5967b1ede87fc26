import { acceptBoundaries, addBoundary, handlesAt, rejectTimes, removeBoundaries } from './boundary-edits.ts';
import { applyChanges, type Change } from './change.ts';
import { boundaryIndex, indexAt } from './find.ts';
import { setLabel } from './label-edits.ts';
import { takePlace } from './take-place.ts';
import { type Grid, newMark, spanOf, type Tier } from './tier.ts';

/** A place where two labellers disagree. `time` is where to look. */
export type Difference =
  | { kind: 'missing' | 'extra'; time: number }
  | { kind: 'moved'; time: number; proposedTime: number }
  | { kind: 'label'; time: number; reference: string; proposed: string };

/** One's own tier, and a colleague's of the same thing. */
export interface Counterparts {
  mine: Tier;
  theirs: Tier;
}

export function counterpartsOf(grid: Grid, name: string, labeller: string, theirName = name): Counterparts | undefined {
  const mine = grid.tiers.find((tier) => tier.name === name && tier.labeller === null);
  const theirs = grid.tiers.find((tier) => tier.name === theirName && tier.labeller === labeller);
  return mine && theirs?.kind === mine.kind ? { mine, theirs } : undefined;
}

/** The time by which a settled difference is known. For a label it is in the colleague's interval, which never moves. */
export function settlingTime(grid: Grid, theirs: Tier, { kind, time }: Difference): number {
  if (kind !== 'label' || theirs.kind === 'point') return time;
  const { start, end } = spanOf(grid, theirs, indexAt(theirs.marks, time));
  return (start + end) / 2;
}

/** Leaves both tiers as they are, and notes on the colleague's that this difference is settled. */
export function keepMine(grid: Grid, { mine, theirs }: Counterparts, difference: Difference, linked = true): Change[] {
  const seen =
    difference.kind === 'missing' || difference.kind === 'moved' ? handlesAt(grid, mine, difference.time, linked) : [];
  return [...acceptBoundaries(seen), ...rejectTimes(theirs, [settlingTime(grid, theirs, difference)])];
}

/** Takes the colleague's labels for the intervals on either side of `time`, after a boundary came or went there. */
function relabelled(grid: Grid, { mine, theirs }: Counterparts, time: number, changes: Change[]): Change[] {
  const edited = applyChanges(grid, changes).tiers.find(({ id }) => id === mine.id);
  if (edited?.kind !== 'interval' || changes.length === 0 || theirs.marks.every(({ text }) => text === ''))
    return changes;
  const labels = new Map(
    [time - 1e-6, time].map((at) => [indexAt(edited.marks, at), theirs.marks[indexAt(theirs.marks, at)].text]),
  );
  return [...changes, ...[...labels].flatMap(([index, text]) => setLabel(edited, index, text))];
}

/** Makes one's own tier agree with the colleague's at a difference, in which one's own is the reference. */
export function takeTheirs(grid: Grid, pair: Counterparts, difference: Difference, linked = true): Change[] {
  const { mine } = pair;
  const { time } = difference;
  if (difference.kind === 'moved')
    return takePlace(grid, mine, pair.theirs, { from: time, to: difference.proposedTime }, linked);
  if (difference.kind === 'label') return setLabel(mine, indexAt(mine.marks, time), difference.proposed);
  if (difference.kind === 'missing')
    return relabelled(grid, pair, time, removeBoundaries(mine, boundaryIndex(mine, time)));
  const text = mine.kind === 'point' ? (pair.theirs.marks[boundaryIndex(pair.theirs, time)]?.text ?? '') : '';
  return relabelled(grid, pair, time, addBoundary(grid, mine, newMark(time, 'manual', { text, typed: text !== '' })));
}
