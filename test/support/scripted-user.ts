// A user who knows the reference, and corrects a recording's phones to it by the product's own edits.
import { acceptAt, addManualBoundary, handlesAt, moveBoundaries } from '../../core/annotation/boundary-edits.ts';
import { applyChanges, type Change } from '../../core/annotation/change.ts';
import { boundaryIndex } from '../../core/annotation/find.ts';
import { labelsAround, mergeIntervals } from '../../core/annotation/merge.ts';
import type { Grid, Tier } from '../../core/annotation/tier.ts';
import { closestPairs, countMatches, type MatchCounts, matchBoundaries } from '../../core/scoring/matching.ts';

/** A boundary that is further than this from its place is removed, and not moved. */
const LONGEST_MOVE_SECONDS = 0.5;

export type Correction =
  | { kind: 'move'; seconds: number }
  /** `asksLabel`: whether there are two labels to choose between. `nearest`: how far off the next boundary is. */
  | { kind: 'remove'; asksLabel: boolean; nearest: number }
  | { kind: 'add' };

const timesOf = (tier: Tier) => tier.marks.slice(1).map(({ time }) => time);

export class ScriptedUser {
  grid: Grid;
  /** The true boundaries, by the id of their tier of phones. */
  readonly #reference: Map<number, number[]>;

  constructor(grid: Grid, reference: Map<number, number[]>) {
    [this.grid, this.#reference] = [grid, reference];
  }

  tier(id: number): Tier {
    return this.grid.tiers.find((tier) => tier.id === id);
  }

  apply(changes: Change[]): void {
    this.grid = applyChanges(this.grid, changes);
  }

  counts(): MatchCounts[] {
    return [...this.#reference].map(([id, times]) => countMatches(times, timesOf(this.tier(id))));
  }

  /** Where each wrong boundary of a tier belongs, with null for one too many, and which true ones it lacks. */
  #faults(id: number) {
    const [reference, own] = [this.#reference.get(id) ?? timesOf(this.tier(id)), timesOf(this.tier(id))];
    const right = [[-1, -1], ...matchBoundaries(reference, own), [reference.length, own.length]];
    const [places, missing] = [new Map<number, number | null>(), [] as number[]];
    for (const [i, [r, p]] of right.slice(1).entries()) {
      const [unmet, wrong] = [reference.slice(right[i][0] + 1, r), own.slice(right[i][1] + 1, p)];
      if (unmet.length + wrong.length === 0) continue;
      const pairs = closestPairs(unmet, wrong, LONGEST_MOVE_SECONDS);
      const movers = pairs.map(([, w]) => wrong[w]).sort((a, b) => a - b);
      const targets = pairs.map(([u]) => unmet[u]);
      for (const time of wrong) places.set(time, targets[movers.indexOf(time)] ?? null);
      missing.push(...unmet.filter((time) => !targets.includes(time)));
    }
    return { places, missing };
  }

  isExtra(id: number, time: number): boolean {
    return this.#faults(id).places.get(time) === null;
  }

  /** Puts a boundary right, and first any wrong one that is in its way. It gives what that took. */
  correct(id: number, time: number): Correction[] {
    const { places } = this.#faults(id);
    const [tier, to] = [this.tier(id), places.get(time)];
    const index = boundaryIndex(tier, time);
    if (to === undefined) return [];
    const [before, after] = [tier.marks[index - 1], tier.marks[index + 1]];
    if (to === null) {
      const asksLabel = before.text !== '' && tier.marks[index].text !== '' && before.text !== tier.marks[index].text;
      const labels = labelsAround(this.grid, tier, index);
      this.apply(mergeIntervals(this.grid, tier, index, labels[0] || labels[1]));
      return [{ kind: 'remove', asksLabel, nearest: Math.min(time - before.time, (after?.time ?? Infinity) - time) }];
    }
    const next = to > time ? after : before;
    const beyond = places.get(next?.time);
    const isInTheWay = beyond !== undefined && (to - next.time) * (to - time) > 0;
    const first = isInTheWay ? this.correct(id, next.time) : [];
    this.apply(moveBoundaries(this.grid, handlesAt(this.grid, this.tier(id), time, true), to));
    return [...first, { kind: 'move', seconds: Math.abs(to - time) }];
  }

  /** Adds the boundaries that are missing within `reach` of a time. */
  addMissing(id: number, time: number, reach: number): Correction[] {
    const near = this.#faults(id).missing.filter((each) => Math.abs(each - time) <= reach);
    for (const each of near) this.apply(addManualBoundary(this.grid, this.tier(id), each));
    return near.map(() => ({ kind: 'add' }));
  }

  accept(id: number, time: number): void {
    this.apply(acceptAt(this.grid, this.tier(id), [time], true));
  }
}
