// Realigning moves the proposals between a tier's labels, and changes no label.

import { confirmedWords, isAnswered } from './answers.ts';
import { COINCIDE_SECONDS } from './boundary-edits.ts';
import type { Change } from './change.ts';
import { marksChange } from './change.ts';
import { isChecked } from './checked.ts';
import { doubtsChange, isOpen, wordsAt } from './doubts.ts';
import { anyWithin, boundaryAt, indexAt, spanIndexAt } from './find.ts';
import { ownTiers } from './speaker-edits.ts';
import { areOfTwoSpeakers } from './speakers.ts';
import type { Grid, Mark, Span, Tier } from './tier.ts';
import { spanOf } from './tier.ts';
import { isOfWrongWords } from './tier-doubt.ts';
import { UnsaidWords } from './unsaid.ts';

/** A run of intervals whose inner boundaries are free to move. */
export interface FreeRun extends Span {
  labels: string[];
}

export interface TimedBoundary {
  time: number;
  confidence: number;
}

export interface Retimed extends FreeRun {
  boundaries: readonly TimedBoundary[];
}

/** The user's tiers whose boundaries go with those of `tier`: itself, and all others but another speaker's. */
export function tiersTiedTo(grid: Grid, tier: Tier): Tier[] {
  const own = ownTiers(grid);
  return own.filter((other) => !areOfTwoSpeakers(own, tier, other));
}

/**
 * A test of whether the boundary at an index is free. It must be a proposal with a label beside it. It may not be tied to
 * a checked boundary or to the edge of an utterance that was found by itself, or belong to a word that was not said, or be
 * the edge of a word that a person says is right.
 */
function freedomIn(grid: Grid, tier: Tier): (index: number) => boolean {
  const tied = tiersTiedTo(grid, tier);
  const unsaid = UnsaidWords.of({ ...grid, tiers: tied }).in(tier.name);
  const confirmed = tied
    .flatMap((each) =>
      (each.doubts ?? []).filter(isAnswered).flatMap((answer) => confirmedWords(wordsAt(grid, each, answer), [answer])),
    )
    .flatMap(({ start, end }) => [start, end])
    .sort((a, b) => a - b);
  return (index) => {
    const { time, text } = tier.marks[index];
    if (isChecked(tier.marks[index]) || (text === '' && tier.marks[index - 1].text === '')) return false;
    if (time <= unsaid[spanIndexAt(unsaid, time)]?.end || anyWithin(confirmed, time, COINCIDE_SECONDS)) return false;
    return tied.every((other) => {
      const mark = boundaryAt(other, time, COINCIDE_SECONDS);
      return !mark || (!isChecked(mark) && mark.method !== 'utterances');
    });
  };
}

function runsWhere(isFree: (index: number) => boolean, grid: Span, tier: Tier, from: number, to: number): FreeRun[] {
  const runs: FreeRun[] = [];
  for (let i = Math.max(0, from); i <= Math.min(to, tier.marks.length - 1); i++) {
    const span = spanOf(grid, tier, i);
    const open = runs.at(-1);
    if (open && isFree(i)) {
      open.end = span.end;
      open.labels.push(tier.marks[i].text);
    } else runs.push({ ...span, labels: [tier.marks[i].text] });
  }
  return runs.filter((run) => run.labels.length > 1);
}

/** The runs into which fixed boundaries cut the intervals from index `from` to `to`. */
export function freeRuns(grid: Grid, tier: Tier, from: number, to: number): FreeRun[] {
  return runsWhere(freedomIn(grid, tier), grid, tier, from, to);
}

interface Move extends TimedBoundary {
  from: number;
  run: Retimed;
}

/** The moves of the runs that are still as they were when they were realigned. */
function movesOf(grid: Grid, tier: Tier, runs: readonly Retimed[]): Move[] {
  const isFree = freedomIn(grid, tier);
  return runs.flatMap((run) => {
    const first = indexAt(tier.marks, run.start);
    const [now] = runsWhere(isFree, grid, tier, first, first + run.labels.length - 1);
    const isSame =
      now?.start === run.start &&
      now.end === run.end &&
      now.labels.join('\n') === run.labels.join('\n') &&
      run.boundaries.length === run.labels.length - 1;
    if (!isSame) return [];
    return run.boundaries.flatMap((to, i) => {
      const { time, confidence } = tier.marks[first + 1 + i];
      return to.time === time && to.confidence === confidence ? [] : [{ ...to, from: time, run }];
    });
  });
}

/** A tier's changes, and the runs that would put its boundaries out of order. Its doubts stay with their words. */
function moving(grid: Span, tier: Tier, moves: readonly Move[]): { changes: Change[]; disorderly: Retimed[] } {
  const moved = new Map<Mark | undefined, Move>(
    moves.map((move) => [boundaryAt(tier, move.from, COINCIDE_SECONDS), move]),
  );
  moved.delete(undefined);
  const marks = tier.marks.map((mark) => {
    const move = moved.get(mark);
    return move ? { ...mark, time: move.time, proposedTime: move.time, confidence: move.confidence } : mark;
  });
  const disorderly = marks.flatMap(({ time }, i) =>
    time < (marks[i + 1]?.time ?? grid.end) ? [] : [i, i + 1].flatMap((at) => moved.get(tier.marks[at])?.run ?? []),
  );
  const timeOf = (time: number): number => moved.get(boundaryAt(tier, time))?.time ?? time;
  const old = (tier.doubts ?? []).filter((doubt) => isOpen(doubt) && isOfWrongWords(doubt.reason));
  const doubts = old.map((doubt) => ({ ...doubt, start: timeOf(doubt.start), end: timeOf(doubt.end) }));
  return { changes: [...marksChange(tier, tier.marks, marks), ...doubtsChange(tier, old, doubts)], disorderly };
}

/**
 * Moves the inner boundaries of each run, with the same speaker's proposals that coincide with them. A run is left alone
 * if it was edited while it was being realigned, or if it would pass a boundary that stays.
 */
export function applyRetiming(grid: Grid, tier: Tier, runs: readonly Retimed[]): Change[] {
  const tiers = tiersTiedTo(grid, tier);
  for (let moves = movesOf(grid, tier, runs); ; ) {
    const results = tiers.map((each) => moving(grid, each, moves));
    const disorderly = new Set(results.flatMap((result) => result.disorderly));
    if (disorderly.size === 0) return results.flatMap(({ changes }) => changes);
    moves = moves.filter(({ run }) => !disorderly.has(run));
  }
}
