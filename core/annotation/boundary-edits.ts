import { type Change, marksChange } from './change.ts';
import { isChecked, isVouchedFor } from './checked.ts';
import { boundaryIndex, indexAt } from './find.ts';
import {
  asProposal,
  firstBoundary,
  type Grid,
  LEAST_INTERVAL_SECONDS,
  type Mark,
  newMark,
  type Span,
  spanOf,
  type Tier,
} from './tier.ts';
import { withUnsaid } from './unsaid.ts';

/** One boundary or point, by its place in its tier. */
export interface Handle {
  tier: Tier;
  index: number;
}

/** Files round their times, so boundaries this close count as one. */
export const COINCIDE_SECONDS = 0.00001;

/** The boundary at `time` in `tier` and, if `linked`, those that coincide with it in the user's other tiers. */
export function handlesAt(grid: Grid, tier: Tier, time: number, linked: boolean): Handle[] {
  if (boundaryIndex(tier, time, COINCIDE_SECONDS) < 0) return [];
  const others = linked ? grid.tiers.filter((other) => other !== tier && other.labeller === tier.labeller) : [];
  return [tier, ...others]
    .map((each) => ({ tier: each, index: boundaryIndex(each, time, COINCIDE_SECONDS) }))
    .filter(({ index }) => index >= 0);
}

/** The time nearest to `time` that the boundaries can reach without meeting a neighbour. */
export function reachableTime(grid: Span, handles: readonly Handle[], time: number): number {
  const least = Math.max(...handles.map(({ tier, index }) => tier.marks[index - 1]?.time ?? grid.start));
  const most = Math.min(...handles.map(({ tier, index }) => tier.marks[index + 1]?.time ?? grid.end));
  if (most - least < 2 * LEAST_INTERVAL_SECONDS) return handles[0].tier.marks[handles[0].index].time;
  return Math.min(most - LEAST_INTERVAL_SECONDS, Math.max(least + LEAST_INTERVAL_SECONDS, time));
}

export function moveBoundaries(grid: Span, handles: readonly Handle[], time: number): Change[] {
  if (handles.length === 0) return [];
  const to = reachableTime(grid, handles, time);
  return handles.flatMap(({ tier, index }) => {
    const mark = tier.marks[index];
    return mark.time === to ? [] : marksChange(tier, [mark], [{ ...mark, time: to, state: 'manual' }]);
  });
}

/** Adds the mark, unless the tier has one there. The label of a split interval stays on its left. */
export function addBoundary(grid: Span, tier: Tier, mark: Mark): Change[] {
  const margin = tier.kind === 'interval' ? LEAST_INTERVAL_SECONDS : 0;
  if (!(mark.time >= grid.start + margin && mark.time <= grid.end - margin)) return [];
  return boundaryIndex(tier, mark.time, LEAST_INTERVAL_SECONDS / 2) >= 0 ? [] : marksChange(tier, [], [mark]);
}

export function addManualBoundary(grid: Span, tier: Tier, time: number): Change[] {
  return addBoundary(grid, tier, newMark(time, 'manual'));
}

export function rejectTimes(tier: Tier, times: readonly number[]): Change[] {
  const known = new Set(tier.rejected);
  const add = [...new Set(times)].filter((time) => !known.has(time));
  return add.length > 0 ? [{ kind: 'rejections', tier: tier.id, remove: [], add }] : [];
}

/** Removes the boundaries from index `from` to `to`. As in Praat, the labels of merged intervals are joined. */
export function removeBoundaries(tier: Tier, from: number, to: number = from): Change[] {
  if (from < firstBoundary(tier) || to < from) return [];
  const gone = tier.marks.slice(from, to + 1);
  const rejections = rejectTimes(
    tier,
    gone.flatMap((mark) => mark.proposedTime ?? []),
  );
  if (tier.kind === 'point') return [...marksChange(tier, gone, []), ...rejections];
  const merged = [tier.marks[from - 1], ...gone];
  const text = merged.map((mark) => mark.text).join('');
  // The joined label counts as the user's own, so that aligning again does not split it.
  const joined = { ...merged[0], text, typed: text !== '' || merged.some((mark) => mark.typed) };
  const isUnsaid = text !== '' && merged.every((mark) => mark.unsaid || mark.text === '');
  return [...marksChange(tier, merged, [withUnsaid(joined, isUnsaid)]), ...rejections];
}

/** Marks proposals as looked at by a person, or as accepted unseen. */
export function acceptMarks(tier: Tier, marks: readonly Mark[], state: 'accepted' | 'bulk' = 'accepted'): Change[] {
  const open = marks.filter((mark) => !isVouchedFor(mark));
  return marksChange(
    tier,
    open,
    open.map((mark) => ({ ...mark, state })),
  );
}

export function acceptBoundaries(handles: readonly Handle[]): Change[] {
  return handles.flatMap(({ tier, index }) => acceptMarks(tier, [tier.marks[index]]));
}

/** Accepts the boundaries at these times in a tier and, if `linked`, those that coincide with them in others. */
export function acceptAt(grid: Grid, tier: Tier, times: readonly number[], linked: boolean): Change[] {
  const handles = [...new Set(times)].flatMap((time) => handlesAt(grid, tier, time, linked));
  return [...Map.groupBy(handles, (handle) => handle.tier)].flatMap(([each, own]) =>
    acceptMarks(
      each,
      own.map(({ index }) => each.marks[index]),
    ),
  );
}

/** Accepts both edges of an interval, or a point. */
export function acceptEdges(grid: Grid, tier: Tier, index: number, linked: boolean): Change[] {
  const { start, end } = spanOf(grid, tier, index);
  return acceptAt(grid, tier, [start, end], linked);
}

/** Hands a span back to automatic work: its boundaries become proposals, and the labels wholly within it count as no one's. */
export function uncheckWithin(grid: Span, tier: Tier, span: Span): Change[] {
  const { from, to } = boundariesWithin(tier, span);
  const old = tier.marks.slice(Math.max(0, from - 1), to + 1);
  const fresh = old.map((mark, i) => {
    const index = Math.max(0, from - 1) + i;
    const { start, end } = spanOf(grid, tier, index);
    const isWithin = start >= span.start - COINCIDE_SECONDS && end <= span.end + COINCIDE_SECONDS;
    return { ...(index >= from && isChecked(mark) ? asProposal(mark) : mark), typed: mark.typed && !isWithin };
  });
  return marksChange(tier, old, fresh);
}

/** The indices of the first and last boundary within the span, edges included; `to < from` when there is none. */
export function boundariesWithin(tier: Tier, { start, end }: Span): { from: number; to: number } {
  const from = Math.max(firstBoundary(tier), indexAt(tier.marks, start - COINCIDE_SECONDS) + 1);
  return { from, to: indexAt(tier.marks, end + COINCIDE_SECONDS) };
}
