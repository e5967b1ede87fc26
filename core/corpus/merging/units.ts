// Three versions of a tier, cut at the boundaries that they have in common.
import { indexAt } from '../../annotation/find.ts';
import { type Mark, newMark, type Tier } from '../../annotation/tier.ts';

export type Side = 'mine' | 'theirs';

/** `base` is what both sides began with. */
export type Versions<Value> = Record<'base' | Side, Value>;

/** A common boundary, and the marks up to the next one. `base` is empty where both sides have added the boundary. */
export interface Unit extends Versions<readonly Mark[]> {
  /** Set where it begins at no real boundary. */
  isCut?: boolean;
}

/** A boundary that has moved further counts as removed, and added anew. */
const REACH_SECONDS = 0.5;
/** Without labels to go by, only this near is the same boundary. */
const NEAR_SECONDS = 0.05;
/** Changes are apart if all versions are blank for this long between them. */
const APART_SECONDS = 0.1;

/** How likely two marks are the same boundary; 0 or less if they are not. */
function likeness(ones: readonly Mark[], i: number, others: readonly Mark[], j: number): number {
  const [one, other] = [ones[i], others[j]];
  const distance = Math.abs(one.time - other.time);
  if (distance === 0) return 4;
  if (one.proposedTime !== null && one.proposedTime === other.proposedTime) return 3;
  const sameLabels = [0, 1].filter(
    (back) => ones[i - back].text !== '' && ones[i - back].text === others[j - back].text,
  );
  return one.text === other.text && sameLabels.length > 0
    ? 1 + sameLabels.length / 2 - distance
    : 1 - distance / NEAR_SECONDS;
}

interface Chain {
  pair: [number, number];
  worth: number;
  before?: Chain;
}

/** The indices of the marks that are the same boundary, in order. The first marks always are. */
function matchMarks(ones: readonly Mark[], others: readonly Mark[]): Map<number, number> {
  /** For each of `others` so far, the best chain of pairs that goes no further. */
  const best: Chain[] = [{ pair: [0, 0], worth: 0 }];
  for (let i = 1; i < ones.length; i++) {
    const from = Math.max(1, indexAt(others, ones[i].time - REACH_SECONDS) + 1);
    const to = indexAt(others, ones[i].time + REACH_SECONDS);
    while (best.length <= to) best.push(best[best.length - 1]);
    for (let j = to; j >= from; j--) {
      const worth = best[j - 1].worth + likeness(ones, i, others, j);
      if (worth > best[j].worth) best[j] = { pair: [i, j], worth, before: best[j - 1] };
    }
    for (let j = from; j < best.length; j++) if (best[j - 1].worth > best[j].worth) best[j] = best[j - 1];
  }
  const pairs: [number, number][] = [];
  for (let chain: Chain | undefined = best.at(-1); chain; chain = chain.before) pairs.push(chain.pair);
  return new Map(pairs.reverse());
}

/** Cuts a unit in its long blanks, so that two utterances which the sides have put into one silence do not meet. */
function cutInBlanks(unit: Unit, kind: Tier['kind']): Unit[] {
  const versions = [unit.base, unit.mine, unit.theirs];
  if (versions.every(({ length }) => length === 1)) return [unit];
  const first = Math.max(...versions.map(([{ time }]) => time));
  const times = versions.flatMap((marks) => marks.map(({ time }) => time)).filter((time) => time >= first);
  const cuts = times
    .sort((a, b) => a - b)
    .flatMap((time, i) => (times[i + 1] - time >= APART_SECONDS ? (time + times[i + 1]) / 2 : []))
    .filter((time) => kind === 'point' || versions.every((marks) => marks[indexAt(marks, time)].text === ''));
  return [undefined, ...cuts].map((start, i) => {
    const [base, mine, theirs] = versions.map((marks) => [
      ...(start === undefined ? [] : [newMark(start, 'proposed')]),
      ...marks.slice(
        start === undefined ? 0 : indexAt(marks, start) + 1,
        i < cuts.length ? indexAt(marks, cuts[i]) + 1 : undefined,
      ),
    ]);
    return { base, mine, theirs, isCut: start !== undefined || unit.isCut };
  });
}

/** Cuts a unit at the boundaries that both sides have added, as when each has aligned the same words. */
function cutAtAdded(unit: Unit): Unit[] {
  if (unit.base.length > 1 || unit.mine.length === 1 || unit.theirs.length === 1) return [unit];
  return [...matchMarks(unit.mine, unit.theirs)].map(([mine, theirs], i, all) => ({
    base: i === 0 ? unit.base : [],
    mine: unit.mine.slice(mine, all[i + 1]?.[0]),
    theirs: unit.theirs.slice(theirs, all[i + 1]?.[1]),
    isCut: i === 0 && unit.isCut,
  }));
}

export function unitsOf(given: Versions<readonly Mark[]>, kind: Tier['kind'], start: number): Unit[] {
  const lead = kind === 'point' ? [newMark(start - 1, 'proposed')] : [];
  const [base, mine, theirs] = [given.base, given.mine, given.theirs].map((marks) => [...lead, ...marks]);
  const [inMine, inTheirs] = [mine, theirs].map((marks) => matchMarks(base, marks));
  return [...inMine.keys()]
    .filter((index) => inTheirs.has(index))
    .map((index, i, common) => ({
      base: base.slice(index, common[i + 1]),
      mine: mine.slice(inMine.get(index), inMine.get(common[i + 1])),
      theirs: theirs.slice(inTheirs.get(index), inTheirs.get(common[i + 1])),
      isCut: i === 0 && kind === 'point',
    }))
    .flatMap((unit) => cutInBlanks(unit, kind))
    .flatMap(cutAtAdded);
}
