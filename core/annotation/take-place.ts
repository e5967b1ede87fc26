// Moving a boundary to where a colleague has it. It arrives exactly, or nothing moves.
import { InputError } from '../errors.ts';
import { boundariesWithin, COINCIDE_SECONDS, handlesAt } from './boundary-edits.ts';
import { type Change, marksChange } from './change.ts';
import { boundaryIndex } from './find.ts';
import { firstBoundary, type Grid, type Tier } from './tier.ts';

/** A move leaves no interval shorter than this, unless the colleague has it so. */
const LEAST_LEFT_SECONDS = 0.005;

/** Another tier has a boundary in the way, so the move can be made only without that tier. */
export class LinkedTierInTheWay extends InputError {}

type Move = { from: number; to: number };

/** One's own boundaries that lie in the way go along, in order, to the nearest run of the colleague's. */
function movesFor(mine: Tier, theirs: Tier, { from, to }: Move): Move[] {
  const beyond = to + Math.sign(to - from) * LEAST_LEFT_SECONDS;
  const within = boundariesWithin(mine, { start: Math.min(from, beyond), end: Math.max(from, beyond) });
  const own = mine.marks.slice(within.from, within.to + 1);
  const target = boundaryIndex(theirs, to, COINCIDE_SECONDS);
  const length = (move: Move): number => Math.abs(move.to - move.from);
  const total = (moves: Move[]): number => moves.reduce((sum, move) => sum + length(move), 0);
  const runs = own
    .map((_, back) => target - back)
    .filter((first) => first >= firstBoundary(theirs) && first + own.length <= theirs.marks.length)
    .map((first) => own.map(({ time }, i) => ({ from: time, to: theirs.marks[first + i].time })))
    .filter((moves) => moves.every((move) => length(move) <= length({ from, to })));
  return runs.sort((a, b) => total(a) - total(b)).at(0) ?? [{ from, to }];
}

/** The time of a boundary of `tier`, or of an end of the recording, that the moves would pass or press against. */
function obstacle(grid: Grid, tier: Tier, theirs: Tier, moved: ReadonlyMap<number, number>): number | undefined {
  const timeOf = (index: number): number => tier.marks[index]?.time ?? (index < 0 ? grid.start : grid.end);
  const isTheirs = (time: number): boolean => boundaryIndex(theirs, time, COINCIDE_SECONDS) >= 0;
  for (const [index, to] of moved) {
    const side = Math.sign(to - timeOf(index));
    const next = moved.get(index + side) ?? timeOf(index + side);
    const isEnd = next === grid.start || next === grid.end;
    const least = isEnd || isTheirs(next) ? COINCIDE_SECONDS : LEAST_LEFT_SECONDS;
    if (side !== 0 && side * (next - to) < least) return timeOf(index + side);
  }
  return undefined;
}

/** With `linked`, the boundaries that coincide with it in one's other tiers move too. */
export function takePlace(grid: Grid, mine: Tier, theirs: Tier, move: Move, linked: boolean): Change[] {
  const handles = movesFor(mine, theirs, move).flatMap(({ from, to }) =>
    handlesAt(grid, mine, from, linked).map((handle) => ({ ...handle, to })),
  );
  return [...Map.groupBy(handles, ({ tier }) => tier)].flatMap(([tier, own]) => {
    const blocked = obstacle(grid, tier, theirs, new Map(own.map(({ index, to }) => [index, to])));
    if (blocked !== undefined) {
      const cause = `Nothing was moved: tier "${tier.name}" has a boundary in the way, at ${blocked.toFixed(3)} s.`;
      throw tier === mine
        ? new InputError(`${cause} Move or remove that one first.`)
        : new LinkedTierInTheWay(`${cause} Move that one first, or move the boundary in "${mine.name}" alone.`);
    }
    const moving = own.filter(({ index, to }) => tier.marks[index].time !== to);
    return marksChange(
      tier,
      moving.map(({ index }) => tier.marks[index]),
      moving.map(({ index, to }) => ({ ...tier.marks[index], time: to, state: 'manual' })),
    );
  });
}
