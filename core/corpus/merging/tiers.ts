// Takes a colleague's changes into a recording's tiers. What they conflict with stays, and theirs is laid beside it.
import { COINCIDE_SECONDS } from '../../annotation/boundary-edits.ts';
import { applyChanges, type Change, marksChange } from '../../annotation/change.ts';
import { isTouched } from '../../annotation/checked.ts';
import { conflictsLabeller, withConflictsAt } from '../../annotation/conflicts.ts';
import { doubtsChange, isOpen } from '../../annotation/doubts.ts';
import type { Counterparts, Difference } from '../../annotation/reconcile.ts';
import { ownTiers } from '../../annotation/speaker-edits.ts';
import { type Grid, infoOf, newTierId, sameMark, type Tier, type TierInfo } from '../../annotation/tier.ts';
import { doubtKey, type TierDoubt } from '../../annotation/tier-doubt.ts';
import { alterTier, emptyTier, freeTierName, makeTier, nextPosition, removeTier } from '../../annotation/tier-edits.ts';
import { isDisputed, mergedItems, mergedValue, versionsOf } from './keyed.ts';
import { type MergedMarks, mergeMarks } from './marks.ts';
import type { Part } from './parts.ts';
import type { Versions } from './units.ts';

export interface MergedTiers {
  changes: Change[];
  /** The names of the tiers that have conflicts, beside each of which the colleague's version now lies. */
  conflicted: string[];
  /** What could not be merged, and what became of it. */
  notes: string[];
}

const INFO_KEYS = ['name', 'position', 'role', 'speaker', 'channel', 'language', 'formerSpeakers'] as const;

/** Whether a person has put anything into a tier that its earlier version lacks. */
function hasNewWork(base: Tier, tier: Tier): boolean {
  const old = new Map(base.marks.map((mark) => [mark.time, mark]));
  return tier.marks.some((mark) => {
    const before = old.get(mark.time);
    return isTouched(mark) && !(before && sameMark(before, mark));
  });
}

/** A question that one side has answered, or that mine asks already, is not asked again. */
function mergedDoubts(tier: Versions<Tier>): TierDoubt[] {
  const all = versionsOf(tier, ({ doubts = [] }) => doubts);
  const [known, own] = [all.base, all.mine].map((doubts) => new Set(doubts.map(doubtKey)));
  const { items } = mergedItems(all, doubtKey);
  const isSettledBy = (doubt: TierDoubt, other: TierDoubt): boolean =>
    other.reason === doubt.reason &&
    other.start <= doubt.end &&
    other.end >= doubt.start &&
    own.has(doubtKey(doubt)) !== own.has(doubtKey(other)) &&
    !known.has(doubtKey(other)) &&
    (!isOpen(other) || own.has(doubtKey(other)));
  return items.filter((doubt) => !isOpen(doubt) || !items.some((other) => isSettledBy(doubt, other)));
}

function changesTo(tier: Versions<Tier>, { marks }: MergedMarks): Change[] {
  const { mine } = tier;
  const info: Partial<TierInfo> = Object.fromEntries(
    INFO_KEYS.map((key) => [key, mergedValue(versionsOf(tier, (each) => each[key]))]),
  );
  const isAltered = JSON.stringify(infoOf({ ...mine, ...info })) !== JSON.stringify(infoOf(mine));
  const [rejected, own] = [
    mergedItems(
      versionsOf(tier, (each) => each.rejected),
      Number,
    ).items,
    mine.rejected,
  ].map((times) => new Set(times));
  const [remove, add] = [
    [...own].filter((time) => !rejected.has(time)),
    [...rejected].filter((time) => !own.has(time)),
  ];
  return [
    ...(isAltered ? alterTier(mine, info) : []),
    ...marksChange(mine, mine.marks, marks),
    ...(remove.length + add.length > 0 ? [{ kind: 'rejections' as const, tier: mine.id, remove, add }] : []),
    ...doubtsChange(mine, mine.doubts ?? [], mergedDoubts(tier)),
  ];
}

/** A tier that each side has made under one name is one tier. */
function pairTiers({ base, mine, theirs }: Versions<Grid>): Partial<Versions<Tier>>[] {
  const withId = (grid: Grid, id: number): Tier | undefined => ownTiers(grid).find((tier) => tier.id === id);
  const counterpart = ({ id, name, kind }: Tier): Tier | undefined =>
    withId(mine, id) ??
    ownTiers(mine).find((tier) => tier.name === name && tier.kind === kind && !withId(theirs, tier.id));
  const paired = ownTiers(theirs).map((tier) => ({
    base: withId(base, tier.id),
    mine: counterpart(tier),
    theirs: tier,
  }));
  const removed = ownTiers(base)
    .filter(({ id }) => !withId(theirs, id))
    .map((tier) => ({ base: tier, mine: withId(mine, tier.id) }))
    .filter((tier) => !paired.some((other) => other.mine === tier.mine));
  return [...removed, ...paired];
}

/** A word's edge that is disputed as a phone's too is settled there. */
function hasOwnConflict(tier: MergedMarks, all: readonly MergedMarks[]): boolean {
  const finer = all.filter(({ marks }) => marks.length > tier.marks.length).flatMap(({ conflicts }) => conflicts);
  const isSame = (one: Part, other: Part): boolean =>
    [one, other].every(({ kind }) => kind === 'boundary') &&
    Math.abs(one.start - other.start) + Math.abs(one.end - other.end) <= COINCIDE_SECONDS;
  return tier.conflicts.some((conflict) => !finer.some((other) => isSame(conflict, other)));
}

/** Puts a colleague's version of a tier beside one's own, in the place of any that they had there. */
export function layBeside(grid: Grid, labeller: string, { name, kind, marks }: Tier): Change[] {
  const old = grid.tiers.find((tier) => tier.labeller === labeller && tier.name === name);
  if (old?.kind === kind) return marksChange(old, old.marks, marks);
  const tier = { id: newTierId(), name, kind, position: nextPosition(grid), labeller, marks, rejected: [] };
  return [...(old ? removeTier(old) : []), ...makeTier(tier)];
}

/** `unsettled` gives the differences that are left between two versions of a tier. Those of an earlier merge stay. */
export function mergeTiers(
  grids: Versions<Grid>,
  colleague: string,
  unsettled: (both: Counterparts) => Difference[],
): MergedTiers {
  const labeller = conflictsLabeller(colleague);
  const result: MergedTiers = { changes: [], conflicted: [], notes: [] };
  let grid = grids.mine;
  const make = (changes: Change[]): void => {
    result.changes.push(...changes);
    grid = applyChanges(grid, changes);
  };
  const shared: Versions<Tier>[] = [];
  const added: Tier[] = [];
  for (const { base, mine, theirs } of pairTiers(grids)) {
    if (mine && theirs) {
      const blank = { ...mine, marks: emptyTier(grid, mine.name, mine.kind).marks, rejected: [], doubts: [] };
      shared.push({ base: base ?? blank, mine, theirs });
    } else if (theirs && !base) added.push(theirs);
    else if (theirs && base && hasNewWork(base, theirs)) {
      make(layBeside(grid, colleague, theirs));
      result.notes.push(`you have removed tier "${theirs.name}", so ${colleague}’s work in it is a colleague’s tier.`);
    } else if (mine && base && hasNewWork(base, mine))
      result.notes.push(`${colleague} has removed tier "${mine.name}". It stays, since you have worked in it.`);
    else if (mine) make(removeTier(mine));
  }

  const merged = mergeMarks(shared, grid, 'mine');
  const asTheyWould = merged.some(({ conflicts }) => conflicts.length > 0)
    ? mergeMarks(shared, grid, 'theirs')
    : merged;
  for (const [i, tier] of shared.entries()) {
    const { mine, theirs } = tier;
    if (isDisputed(versionsOf(tier, ({ name }) => name)))
      result.notes.push(`${colleague} calls tier "${mine.name}" "${theirs.name}". Your name for it stays.`);
    make(changesTo(tier, merged[i]));
    const now = grid.tiers.find(({ id }) => id === mine.id) ?? mine;
    const old = grid.tiers.find((each) => each.labeller === labeller && each.name === mine.name);
    const earlier = old?.kind === mine.kind ? unsettled({ mine, theirs: old }) : [];
    const fresh = hasOwnConflict(merged[i], merged)
      ? unsettled({ mine: now, theirs: { ...now, marks: asTheyWould[i].marks, rejected: [] } })
      : [];
    if (old) make(removeTier(old));
    if (earlier.length + fresh.length === 0) continue;
    const { marks } =
      old && earlier.length > 0 ? mergeMarks([{ ...tier, mine: old }], grid, 'theirs')[0] : asTheyWould[i];
    const times = [...earlier, ...fresh].flatMap((one) =>
      one.kind === 'moved' ? [one.time, one.proposedTime] : one.time,
    );
    make(layBeside(grid, labeller, { ...now, marks: withConflictsAt(marks, times) }));
    result.conflicted.push(now.name);
  }
  for (const tier of added) {
    const names = ownTiers(grid).map(({ name }) => name);
    make(makeTier({ ...tier, name: freeTierName(names, tier.name) }));
  }
  return result;
}
