// What a person does to a token in place. It all works on an excerpt of the tiers as well as on the whole of them.
import { acceptAt, handlesAt, moveBoundaries, reachableTime } from '../../annotation/boundary-edits.ts';
import { applyChanges, type Change } from '../../annotation/change.ts';
import { boundaryIndex, indexAt } from '../../annotation/find.ts';
import { choiceAmong, choiceTier } from '../../annotation/formant-choices.ts';
import { mergeIntervals } from '../../annotation/merge.ts';
import { firstBoundary, type Grid, middleOf, type Span, spanOf, type Tier } from '../../annotation/tier.ts';
import type { Edge, ListedToken } from './list.ts';

/** Where a token is now. */
export interface FoundToken extends Span {
  tier: Tier;
  index: number;
  text: string;
  /** The times of its edges in question. The ends of the recording are no boundaries. */
  edges: Partial<Record<Edge, number>>;
}

/** The interval that a boundary begins or ends, wherever a person has moved it. `times` are where it has been. */
function indexByEdge(tier: Tier, edge: Edge, times: readonly number[]): number {
  const at = [
    ...times.map((time) => boundaryIndex(tier, time)),
    tier.marks.findIndex(({ proposedTime }) => times.some((time) => time === proposedTime)),
  ].find((index) => index >= firstBoundary(tier));
  return at === undefined ? -1 : edge === 'end' ? at - 1 : at;
}

/** The interval that has most in common with a token: its label, its edges and its time. */
function indexByLikeness(grid: Span, tier: Tier, span: Span, label: string): number {
  let best = { index: -1, score: 0 };
  for (let index = Math.max(0, indexAt(tier.marks, span.start)); tier.marks[index]?.time < span.end; index++) {
    const { start, end } = spanOf(grid, tier, index);
    const shared = (Math.min(end, span.end) - Math.max(start, span.start)) / (span.end - span.start);
    const isSameLabel = tier.marks[index].text === label;
    // A neighbour that has swallowed the token is not the token.
    if (!isSameLabel && (start !== span.start || end !== span.end) && shared > 1 - 1e-9) continue;
    const score = shared + Number(isSameLabel);
    if (score > best.score) best = { index, score };
  }
  return best.index;
}

/** Finds a token again, by where it was listed and by how it was `lastSeen`. There is none once it has been removed. */
export function findToken(grid: Grid, token: ListedToken, lastSeen?: Span & { text: string }): FoundToken | undefined {
  const tier = grid.tiers.find(({ id }) => id === token.tier);
  if (!tier) return undefined;
  const { edge } = token;
  const likeLast = lastSeen && !edge ? indexByLikeness(grid, tier, lastSeen, lastSeen.text) : -1;
  const index = edge
    ? indexByEdge(tier, edge, [(lastSeen ?? token)[edge], token[edge]])
    : likeLast >= 0
      ? likeLast
      : indexByLikeness(grid, tier, token, token.label);
  if (index < 0) return undefined;
  const span = spanOf(grid, tier, index);
  const asked = (edge ? [edge] : (['start', 'end'] as const)).filter((each) => boundaryIndex(tier, span[each]) >= 0);
  const edges = Object.fromEntries(asked.map((each) => [each, span[each]]));
  return { ...span, tier, index, text: tier.marks[index].text, edges };
}

/** Accepts those of a token's edges in question that lie in its picture, unless it is left out. */
export function acceptToken(grid: Grid, token: FoundToken, view: Span, linked: boolean): Change[] {
  const seen = Object.values(token.edges).filter((time) => time >= view.start && time <= view.end);
  return isLeftOut(grid, token) ? [] : acceptAt(grid, token.tier, seen, linked);
}

export function isLeftOut(grid: Grid, token: FoundToken): boolean {
  return choiceAmong(choiceTier(grid, token.tier.name)?.marks ?? [], token) === 'left out';
}

export interface Dragged {
  changes: Change[];
  /** Where the boundary has come to lie. */
  time: number;
  /** The interval that it was taken across, and which is gone. */
  removed?: string;
}

/** The boundary is taken across the interval on one side: that goes, and the interval on its other side takes its time. */
function across(grid: Grid, tier: Tier, index: number, direction: -1 | 1, linked: boolean): Change[] {
  const keeper = tier.marks[direction > 0 ? index - 1 : index].text;
  return mergeIntervals(linked ? grid : { ...grid, tiers: [tier] }, tier, index, keeper);
}

/**
 * Moves the boundary at `from` towards `to`. Taken past the next boundary of its tier, it removes the interval between
 * them, and that boundary goes on in its place. It removes no more than one.
 */
export function dragBoundary(grid: Grid, tier: Tier, from: number, to: number, linked: boolean): Dragged {
  const moved = (within: Grid, own: Tier, time: number): Dragged => {
    const handles = handlesAt(within, own, time, linked);
    return { changes: moveBoundaries(within, handles, to), time: reachableTime(within, handles, to) };
  };
  const index = boundaryIndex(tier, from);
  const direction = to > from ? 1 : -1;
  const next = index + direction >= firstBoundary(tier) ? tier.marks[index + direction] : undefined;
  if (tier.kind === 'point' || !next || direction * (to - next.time) < 0) return moved(grid, tier, from);
  const removal = across(grid, tier, index, direction, linked);
  const merged = applyChanges(grid, removal);
  const own = merged.tiers.find(({ id }) => id === tier.id) ?? tier;
  const { changes, time } = moved(merged, own, next.time);
  return { changes: [...removal, ...changes], time, removed: tier.marks[Math.min(index, index + direction)].text };
}

/** How much sound is shown on either side of an edge in question, at least. */
const CONTEXT_SECONDS = 0.08;
/** Tokens are drawn to one scale as far as they fit into this. */
const USUAL_VIEW_SECONDS = 0.36;
const LONGEST_VIEW_SECONDS = 30;

/** What a token's picture shows. */
export function viewOfToken(token: Span & { edge?: Edge }): Span {
  const { start, end } = token.edge ? { start: token[token.edge], end: token[token.edge] } : token;
  const seconds = Math.min(LONGEST_VIEW_SECONDS, Math.max(USUAL_VIEW_SECONDS, end - start + 2 * CONTEXT_SECONDS));
  const middle = middleOf({ start, end });
  return { start: middle - seconds / 2, end: middle + seconds / 2 };
}
