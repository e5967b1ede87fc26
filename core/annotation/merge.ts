import { boundariesWithin, handlesAt, removeBoundaries } from './boundary-edits.ts';
import { applyChanges, type Change, marksChange } from './change.ts';
import { setLabel } from './label-edits.ts';
import { type Grid, spanOf, type Tier, withChecker } from './tier.ts';

/** Of the labels on either side of a boundary, that of the longer interval first. */
export function labelsAround(grid: Grid, tier: Tier, index: number): [string, string] {
  const [start, { start: time, end }] = [tier.marks[index - 1].time, spanOf(grid, tier, index)];
  const [before, after] = [tier.marks[index - 1].text, tier.marks[index].text];
  return time - start >= end - time ? [before, after] : [after, before];
}

/**
 * Removes the boundary at `index`, and gives the merged interval one label. Another tier's boundary there, such as a
 * word's edge, goes to an edge of the merged interval: its start if the label is the later of the two, else its end.
 */
export function mergeIntervals(grid: Grid, tier: Tier, index: number, text: string): Change[] {
  const removal = removeBoundaries(tier, index);
  const merged = applyChanges(grid, removal).tiers.find(({ id }) => id === tier.id) ?? tier;
  const { time, text: later } = tier.marks[index];
  const edge = text === later ? tier.marks[index - 1] : tier.marks.at(index + 1);
  const followers = handlesAt(grid, tier, time, true)
    .slice(1)
    .flatMap(({ tier: other, index: at }) => {
      if (!edge || edge.time === grid.start) return [];
      const { from, to } = boundariesWithin(other, {
        start: Math.min(time, edge.time),
        end: Math.max(time, edge.time),
      });
      const { state, confidence, proposedTime, checker } = edge;
      const moved = withChecker({ ...other.marks[at], time: edge.time, state, confidence, proposedTime }, checker);
      // A word of that one phone would be left with no time.
      return from === to ? marksChange(other, [other.marks[at]], [moved]) : [];
    });
  return [...removal, ...setLabel(merged, index - 1, text), ...followers];
}
