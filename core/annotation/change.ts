import { indexAt } from './find.ts';
import { type Grid, type Mark, sameMark, type Tier, type TierInfo } from './tier.ts';
import { doubtKey, inTimeOrder, type TierDoubt } from './tier-doubt.ts';

/** The smallest steps of an edit. Each holds what it replaces, so each has an inverse. */
export type Change = TierChange | MarksChange | RejectionsChange | DoubtsChange;

/** Makes, alters or removes a tier. A tier is made empty, and is emptied before it is removed. */
export interface TierChange {
  kind: 'tier';
  tier: number;
  before: TierInfo | null;
  after: TierInfo | null;
}

export interface MarksChange {
  kind: 'marks';
  tier: number;
  remove: readonly Mark[];
  add: readonly Mark[];
}

export interface RejectionsChange {
  kind: 'rejections';
  tier: number;
  remove: readonly number[];
  add: readonly number[];
}

export interface DoubtsChange {
  kind: 'doubts';
  tier: number;
  remove: readonly TierDoubt[];
  add: readonly TierDoubt[];
}

/** Changes, with how many boundaries or labels the user would say that they are about. */
export interface CountedChanges {
  changes: Change[];
  count: number;
}

export function invert(changes: readonly Change[]): Change[] {
  return changes.toReversed().map((change): Change => {
    if (change.kind === 'tier') return { ...change, before: change.after, after: change.before };
    return { ...change, remove: change.add, add: change.remove } as Change;
  });
}

/** The change from the marks `old` to the marks `fresh`, less what they share; none if they are alike. */
export function marksChange(tier: Pick<Tier, 'id'>, old: readonly Mark[], fresh: readonly Mark[]): Change[] {
  const lacking = (marks: readonly Mark[], others: readonly Mark[]): Mark[] => {
    const byTime = new Map(others.map((mark) => [mark.time, mark]));
    return marks.filter((mark) => {
      const other = byTime.get(mark.time);
      return !other || !sameMark(mark, other);
    });
  };
  const remove = lacking(old, fresh);
  const add = lacking(fresh, old);
  return remove.length + add.length > 0 ? [{ kind: 'marks', tier: tier.id, remove, add }] : [];
}

/** Up to this many marks, splicing beats sorting the tier anew. */
const FEW = 16;

function withMarks(marks: readonly Mark[], { remove, add }: MarksChange): Mark[] {
  const gone = new Set([...remove, ...add].map((mark) => mark.time));
  if (gone.size > FEW) return [...marks.filter((mark) => !gone.has(mark.time)), ...add].sort((a, b) => a.time - b.time);
  const result = marks.slice();
  for (const time of gone) {
    const index = indexAt(result, time);
    if (result[index]?.time === time) result.splice(index, 1);
  }
  for (const mark of add) result.splice(indexAt(result, mark.time) + 1, 0, mark);
  return result;
}

function withDoubts({ doubts: old = [], ...tier }: Tier, { remove, add }: DoubtsChange): Tier {
  const gone = new Set([...remove, ...add].map(doubtKey));
  const doubts = inTimeOrder([...old.filter((doubt) => !gone.has(doubtKey(doubt))), ...add]);
  return doubts.length > 0 ? { ...tier, doubts } : tier;
}

function applyChange(tiers: readonly Tier[], change: Change): Tier[] {
  if (change.kind === 'tier') {
    const others = tiers.filter((tier) => tier.id !== change.tier);
    if (!change.after) return others;
    const { marks = [], rejected = [], doubts } = tiers.find(({ id }) => id === change.tier) ?? {};
    const tier = { marks, rejected, ...(doubts && { doubts }), ...change.after };
    return [...others, tier].sort((a, b) => a.position - b.position || a.id - b.id);
  }
  return tiers.map((tier) => {
    if (tier.id !== change.tier) return tier;
    if (change.kind === 'marks') return { ...tier, marks: withMarks(tier.marks, change) };
    if (change.kind === 'doubts') return withDoubts(tier, change);
    const gone = new Set([...change.remove, ...change.add]);
    return {
      ...tier,
      rejected: [...tier.rejected.filter((time) => !gone.has(time)), ...change.add].sort((a, b) => a - b),
    };
  });
}

/** A copy of the grid with the changes made. Tiers that they do not touch stay the same objects. */
export function applyChanges(grid: Grid, changes: readonly Change[]): Grid {
  return { ...grid, tiers: changes.reduce(applyChange, grid.tiers) };
}
