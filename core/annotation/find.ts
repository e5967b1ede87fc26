import type { Span } from './tier.ts';
import { firstBoundary, type Mark, middleOf, type Tier } from './tier.ts';

/** Of `count` rising times, the index of the last at or before `time`; -1 when there is none. */
export function lastAtOrBefore(count: number, timeAt: (index: number) => number, time: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeAt(middle) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function indexAt(items: readonly { time: number }[], time: number): number {
  return lastAtOrBefore(items.length, (i) => items[i].time, time);
}

/** Of spans in time order, the index of the last that starts at or before `time`; -1 when there is none. */
export function spanIndexAt(spans: readonly { start: number }[], time: number): number {
  return lastAtOrBefore(spans.length, (i) => spans[i].start, time);
}

/** The index of the item nearest to `time`, from `first` on; -1 when there is none. */
export function nearestIndex(items: readonly { time: number }[], time: number, first = 0): number {
  if (items.length <= first) return -1;
  const before = Math.max(first, indexAt(items, time));
  const after = Math.min(items.length - 1, before + 1);
  return Math.abs(items[after].time - time) < Math.abs(items[before].time - time) ? after : before;
}

/** The index of the boundary or point within `reach` of `time`; -1 when there is none. */
export function boundaryIndex(tier: Tier, time: number, reach = 0): number {
  const index = nearestIndex(tier.marks, time, firstBoundary(tier));
  return index >= 0 && Math.abs(tier.marks[index].time - time) <= reach ? index : -1;
}

export function boundaryAt(tier: Tier, time: number, reach = 0): Mark | undefined {
  return tier.marks[boundaryIndex(tier, time, reach)];
}

/** Whether any of the rising `times` lies within `reach` of `time`. */
export function anyWithin(times: ArrayLike<number>, time: number, reach: number): boolean {
  const index = lastAtOrBefore(times.length, (i) => times[i], time + reach);
  return index >= 0 && times[index] >= time - reach;
}

/** Of words in time order, those whose middles lie within a span. */
export function wordsWithin<Item extends Span>(words: readonly Item[], { start, end }: Span): Item[] {
  const [from, to] = [start, end].map((time) => lastAtOrBefore(words.length, (i) => middleOf(words[i]), time) + 1);
  return words.slice(from, to);
}
