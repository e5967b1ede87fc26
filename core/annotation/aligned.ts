import type { Interval } from './annotation.ts';
import { COINCIDE_SECONDS } from './boundary-edits.ts';
import { type Change, marksChange } from './change.ts';
import { anyWithin, boundaryAt, indexAt, lastAtOrBefore } from './find.ts';
import { type Grid, type Mark, proposedMark, type Span, spanOf, type Tier } from './tier.ts';

/** An aligned boundary this near to one that stays is that boundary. */
const ANCHOR_SECONDS = 0.003;

export interface AlignedTier {
  /** Gapless over the span that was aligned. */
  intervals: readonly Interval[];
  confidenceAt(time: number): number | null;
  method: string;
}

/** Whether automatic work must keep this mark: a person checked it, or typed the label on either side. */
function isFixed(marks: readonly Mark[], index: number): boolean {
  return index === 0 || marks[index].state !== 'proposed' || marks[index].typed || marks[index - 1].typed;
}

/** Whether an interval is a person's work: its label was typed, or it has one and both its edges are checked. */
function isSettled(marks: readonly Mark[], index: number): boolean {
  const { typed, text, state } = marks[index];
  return typed || (text !== '' && state !== 'proposed' && marks[index + 1]?.state !== 'proposed');
}

/** The times within `span` that an alignment into this tier has to keep as boundaries. */
export function anchorsOf(tier: Tier, span: Span): number[] {
  return tier.marks
    .filter(({ time }, i) => time > span.start && time < span.end && isFixed(tier.marks, i))
    .map((mark) => mark.time);
}

/** Puts an alignment in place of the proposals within `span`. Checked boundaries and typed labels stay. */
export function applyAlignment(grid: Span, tier: Tier, span: Span, aligned: AlignedTier): Change[] {
  const { intervals, method } = aligned;
  const alignedLabel = (time: number): string =>
    intervals[lastAtOrBefore(intervals.length, (i) => intervals[i].start, time)]?.text ?? '';
  const oldLabel = (time: number): string => tier.marks[Math.max(0, indexAt(tier.marks, time))].text;
  const inSpan = (time: number): boolean => time >= span.start - ANCHOR_SECONDS && time < span.end - ANCHOR_SECONDS;

  const isKept = (time: number): boolean => isSettled(tier.marks, indexAt(tier.marks, time));
  const staying = tier.marks
    .filter(({ time }, i) => time <= span.start || time >= span.end || isFixed(tier.marks, i))
    .map((mark) =>
      isKept(mark.time) || !inSpan(mark.time) ? mark : { ...mark, text: alignedLabel(mark.time + ANCHOR_SECONDS) },
    );
  const stayingTimes = [...staying.map((mark) => mark.time), grid.end];

  const starts = intervals.map(({ start, text }) => ({ time: start, text }));
  if (alignedLabel(span.start) === '' && oldLabel(span.start) === '') starts.shift();
  if (alignedLabel(span.end) !== '' || oldLabel(span.end) !== '')
    starts.push({ time: span.end, text: oldLabel(span.end) });
  const fresh = starts
    .filter(({ time }) => time > grid.start && time < grid.end && !anyWithin(stayingTimes, time, ANCHOR_SECONDS))
    .filter(({ time }, i, all) => time !== all[i + 1]?.time && !isKept(time))
    .map(({ time, text }) => proposedMark(time, aligned.confidenceAt(time), method, text));
  return marksChange(tier, tier.marks, [...staying, ...fresh]);
}

/** A run of intervals whose outer edges are fixed, and whose inner boundaries are free to move. */
export interface FreeRun extends Span {
  labels: string[];
}

/** A proposal is free unless it is tied to a checked boundary of another tier, or has no label on either side. */
function isFree(grid: Grid, tier: Tier, index: number): boolean {
  const { state, time, text } = tier.marks[index];
  if (state !== 'proposed' || (text === '' && tier.marks[index - 1].text === '')) return false;
  return grid.tiers.every(
    (other) =>
      other.labeller !== null || (boundaryAt(other, time, COINCIDE_SECONDS)?.state ?? 'proposed') === 'proposed',
  );
}

/** The runs into which fixed boundaries cut the intervals from index `from` to `to`. */
export function freeRuns(grid: Grid, tier: Tier, from: number, to: number): FreeRun[] {
  const runs: FreeRun[] = [];
  for (let i = Math.max(0, from); i <= Math.min(to, tier.marks.length - 1); i++) {
    const span = spanOf(grid, tier, i);
    const open = runs.at(-1);
    if (open && isFree(grid, tier, i)) {
      open.end = span.end;
      open.labels.push(tier.marks[i].text);
    } else runs.push({ ...span, labels: [tier.marks[i].text] });
  }
  return runs.filter((run) => run.labels.length > 1);
}

export interface Retimed extends FreeRun {
  boundaries: readonly { time: number; confidence: number }[];
}

function isUnchanged(grid: Grid, tier: Tier, run: Retimed): boolean {
  const first = indexAt(tier.marks, run.start);
  const [now] = freeRuns(grid, tier, first, first + run.labels.length - 1);
  const edges = [run.start, ...run.boundaries.map(({ time }) => time), run.end];
  return (
    now?.start === run.start &&
    now.end === run.end &&
    now.labels.join('\n') === run.labels.join('\n') &&
    edges.length === run.labels.length + 1 &&
    edges.every((time, i) => i === 0 || time > edges[i - 1])
  );
}

/**
 * Moves the inner boundaries of each run, with the proposals of other tiers that coincide with them.
 * A run that was edited while it was being realigned is left alone.
 */
export function applyRetiming(grid: Grid, tier: Tier, runs: readonly Retimed[]): Change[] {
  const moves = runs
    .filter((run) => isUnchanged(grid, tier, run))
    .flatMap((run) => {
      const first = indexAt(tier.marks, run.start) + 1;
      return run.boundaries.map((to, i) => ({ from: tier.marks[first + i].time, ...to }));
    });
  return grid.tiers
    .filter((each) => each.labeller === null)
    .flatMap((each) => {
      const moved = new Map<Mark | undefined, (typeof moves)[number]>(
        moves.map((move) => [boundaryAt(each, move.from, COINCIDE_SECONDS), move]),
      );
      const marks = each.marks.map((mark) => {
        const move = moved.get(mark);
        return move ? { ...mark, time: move.time, proposedTime: move.time, confidence: move.confidence } : mark;
      });
      const staysInOrder = marks.every((mark, i) => i === 0 || mark.time > marks[i - 1].time);
      return staysInOrder ? marksChange(each, each.marks, marks) : [];
    });
}
