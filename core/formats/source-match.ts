// Finds which tiers and items of a document an annotation still has, so that they can keep all else that they hold there.
import type { AnnotationTier, Interval } from '../annotation/annotation.ts';
import { spanIndexAt } from '../annotation/find.ts';
import type { Span } from '../annotation/tier.ts';

/** A tier as its document has it. A point is an item of no length. */
export interface SourceTier {
  name: string;
  items: readonly Interval[];
}

/** Reading puts what does not fit a tier into further ones, whose names end so. */
const OFFSHOOT = /(^| )\((overlap \d+|points)\)$/;
/** A label that was moved further than this is another one. */
const FARTHEST_MOVE_SECONDS = 1;

const keyOf = ({ start, end }: Span): string => `${Math.round(1000 * start)} ${Math.round(1000 * end)}`;
const isLabelled = ({ text }: Interval): boolean => text !== '';

/** Negative for spans that lie apart. */
export const overlapOf = (a: Span, b: Span): number => Math.min(a.end, b.end) - Math.max(a.start, b.start);

export function itemsOf({ items }: AnnotationTier): Interval[] {
  return items.map((item) => ('time' in item ? { start: item.time, end: item.time, text: item.text } : item));
}

/** How many of the labelled items lie at the times of one of `others`. */
export function countInPlace(items: readonly Interval[], others: readonly Interval[]): number {
  const places = new Set(others.map(keyOf));
  return items.filter((item) => isLabelled(item) && places.has(keyOf(item))).length;
}

function likeness(old: SourceTier, tier: AnnotationTier): number {
  const [before, after] = [old.items, itemsOf(tier)].map((items) => items.filter(isLabelled));
  const texts = new Set(before.map(({ text }) => text));
  const shares = [countInPlace(after, before), after.filter(({ text }) => texts.has(text)).length];
  return Math.min(...shares) / Math.max(1, before.length, after.length);
}

/** The tiers that each of the document's has become: itself, by its name or else by most of its labels, and its offshoots. */
export function matchTiers<Old extends SourceTier>(
  old: readonly Old[],
  tiers: readonly AnnotationTier[],
): Map<Old, AnnotationTier[]> {
  const matched = new Map<Old, AnnotationTier[]>();
  const left = new Set(tiers);
  const take = (from: Old | undefined, tier: AnnotationTier): void => {
    if (from && left.delete(tier)) matched.set(from, [...(matched.get(from) ?? []), tier]);
  };
  const free = (): Old[] => old.filter((each) => !matched.has(each));
  for (const tier of tiers)
    take(
      free().find(({ name }) => name.normalize() === tier.name.normalize()),
      tier,
    );
  for (const tier of left)
    take(
      old.find(({ name }) => OFFSHOOT.test(tier.name) && name === tier.name.replace(OFFSHOOT, '')),
      tier,
    );
  const renamings = free().flatMap((from) => [...left].map((tier) => ({ from, tier, likeness: likeness(from, tier) })));
  for (const { from, tier, likeness } of renamings.sort((a, b) => b.likeness - a.likeness))
    if (likeness >= 0.5 && !matched.has(from)) take(from, tier);
  return matched;
}

export interface ItemMatch<Old> {
  /** What each of the document's items now is. One that is absent was removed. */
  kept: Map<Old, Interval>;
  added: Interval[];
}

/** The blank intervals that must be written for no boundary to be lost. Others are pauses, which need no item. */
function neededBlanks(items: readonly Interval[], kept: readonly Interval[]): Interval[] {
  const edges = new Set(kept.flatMap(({ start, end }) => [start, end]));
  const isLost = (before?: Interval, after?: Interval): boolean =>
    before?.text === '' && after?.text === '' && !edges.has(after.start);
  return items.filter((item, i) => isLost(items[i - 1], item) || isLost(item, items[i + 1]));
}

/** The items with the same label at the same place in the order, if nearly all are such. */
function inSameOrder<Old extends Interval>(old: readonly Old[], now: readonly Interval[]): [Old, Interval][] {
  const [before, after] = [old.filter(isLabelled), now.filter(isLabelled)];
  const pairs = before
    .map((from, i): [Old, Interval] => [from, after[i]])
    .filter(([from, to]) => from.text === to?.text);
  return before.length === after.length && pairs.length >= 0.9 * before.length ? pairs : [];
}

/**
 * Pairs items at the same times, then those with the same label near each other, then those that overlap most.
 * Items that take their times from others may have been moved by an earlier export, so they go first by their order.
 */
export function matchItems<Old extends Interval>(
  old: readonly Old[],
  [tier, ...offshoots]: readonly AnnotationTier[],
  { hasOwnTimes = true } = {},
): ItemMatch<Old> {
  const own = itemsOf(tier);
  const isItem = (item: Interval): boolean => isLabelled(item) || item.start === item.end;
  const now = [...own, ...offshoots.flatMap(itemsOf).filter(isItem)].sort((a, b) => a.start - b.start);
  const kept = new Map<Old, Interval>();
  const taken = new Set<Interval>();
  const pair = (from: Old, to: Interval | undefined): void => {
    if (!to || kept.has(from) || taken.has(to)) return;
    kept.set(from, to);
    taken.add(to);
  };
  const byPlace = Map.groupBy(now, keyOf);
  const inPlace = (from: Old): Interval[] => byPlace.get(keyOf(from))?.filter((to) => !taken.has(to)) ?? [];
  const pairNearest = (fits: (from: Old, to: Interval) => boolean): void => {
    const open = now.filter((to) => !taken.has(to));
    const near = ({ start, end }: Span): Interval[] =>
      open.slice(
        Math.max(0, spanIndexAt(open, start - FARTHEST_MOVE_SECONDS)),
        spanIndexAt(open, end + FARTHEST_MOVE_SECONDS) + 1,
      );
    const pairs = old.flatMap((from) =>
      kept.has(from)
        ? []
        : near(from)
            .filter((to) => fits(from, to))
            .map((to) => ({ from, to })),
    );
    for (const { from, to } of pairs.sort((a, b) => overlapOf(b.from, b.to) - overlapOf(a.from, a.to))) pair(from, to);
  };
  if (!hasOwnTimes) for (const [from, to] of inSameOrder(old, now)) pair(from, to);
  for (const from of old)
    pair(
      from,
      inPlace(from).find(({ text }) => text === from.text),
    );
  for (const from of old) pair(from, inPlace(from).find(isLabelled));
  pairNearest((from, to) => isLabelled(to) && from.text === to.text && overlapOf(from, to) > -FARTHEST_MOVE_SECONDS);
  for (const from of old) pair(from, inPlace(from)[0]);
  pairNearest(
    (from, to) =>
      !isLabelled(from) &&
      !isLabelled(to) &&
      overlapOf(from, to) > 0 &&
      (from.start === to.start || from.end === to.end),
  );
  pairNearest((from, to) => isLabelled(to) && overlapOf(from, to) > 0);
  // A project's last blank interval runs on to the end of the recording.
  for (const [from, to] of kept)
    if (to === own.at(-1) && !isItem(to) && from.end > to.start && from.end < to.end)
      kept.set(from, { ...to, end: from.end });
  const blanks = new Set(neededBlanks(own, [...kept.values()]));
  return { kept, added: now.filter((item) => !taken.has(item) && (isItem(item) || blanks.has(item))) };
}
