import { applyChanges, type Change } from '../../core/annotation/change.ts';
import { type Grid, type Mark, type MarkState, newMark, proposedMark, type Tier } from '../../core/annotation/tier.ts';

/** A mark in short: its time, its label and its state. */
export type Brief = [time: number, text?: string, state?: MarkState];

function markOf([time, text = '', state = 'manual']: Brief): Mark {
  if (state === 'proposed') return proposedMark(time, 0.8, 'test', text);
  return newMark(time, state, { text, typed: text !== '' });
}

/** A grid from 0 to 1 s of interval tiers, each given from its start at 0 on. */
export function gridOf(tiers: Record<string, Brief[]>): Grid {
  const made = Object.entries(tiers).map(
    ([name, marks], i): Tier => ({
      id: i + 1,
      name,
      kind: 'interval',
      position: i,
      labeller: null,
      marks: marks.map(markOf),
      rejected: [],
    }),
  );
  return { start: 0, end: 1, tiers: made };
}

export const briefs = (tier: Tier): Brief[] => tier.marks.map(({ time, text, state }) => [time, text, state]);

export const edited = (grid: Grid, changes: Change[], tier = 0): Brief[] =>
  briefs(applyChanges(grid, changes).tiers[tier]);

/** Each checked boundary of a tier, as its time with the labels on either side. */
export const checksOf = ({ marks }: Tier): [number, string, string][] =>
  marks.flatMap(({ time, text, state }, i) => (i > 0 && state !== 'proposed' ? [[time, marks[i - 1].text, text]] : []));

export const typedLabels = ({ grid }: { grid: Grid }) =>
  grid.tiers.flatMap(({ marks }) => marks.filter(({ typed }) => typed).map(({ text }) => text));

/** The times of the checks that are gone, are proposals, or lie between other labels. A blank side may have been filled. */
export function lostChecks(before: { grid: Grid }, after: { grid: Grid }, withLabels = true): number[] {
  const lost = before.grid.tiers.flatMap((tier) => {
    const now = after.grid.tiers.find(({ id }) => id === tier.id);
    const holds = ([time, ...sides]) =>
      checksOf(now).some(
        ([at, ...others]) =>
          at === time && (!withLabels || sides.every((side, i) => side === '' || side === others[i])),
      );
    return checksOf(tier).filter((check) => !holds(check));
  });
  return [...new Set(lost.map(([time]) => time))];
}
