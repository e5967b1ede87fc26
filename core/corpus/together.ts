import { boundariesWithin, COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { isChecked } from '../annotation/checked.ts';
import { indexAt } from '../annotation/find.ts';
import { pairFor } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, type Span, spanOf, type Tier, tierNamed } from '../annotation/tier.ts';
import { UnsaidWords } from '../annotation/unsaid.ts';
import { type BoundaryItem, isDoubtful } from './review-item.ts';

/** Places this close lie together, even across words. */
const NEAR_SECONDS = 0.15;
/** No more is taken together than can be judged in one view. */
const REACH_SECONDS = 0.6;

/** The doubtful proposals of a tier near an item. A word that was not said has none. */
export function doubtfulNear(grid: Grid, tier: Tier, { recording, time }: BoundaryItem): BoundaryItem[] {
  const { from, to } = boundariesWithin(tier, { start: time - REACH_SECONDS, end: time + REACH_SECONDS });
  const isUnsaid = UnsaidWords.of(grid).testFor(tier.name);
  return tier.marks
    .slice(from, to + 1)
    .filter((mark, i) => !isChecked(mark) && !isUnsaid(spanOf(grid, tier, from + i)))
    .map(
      (mark): BoundaryItem => ({
        kind: 'proposal',
        recording,
        tier: tier.id,
        time: mark.time,
        confidence: mark.confidence ?? 0,
      }),
    )
    .filter(isDoubtful);
}

/** The labelled words that a time is in, or at the edge of. */
function wordsAt(grid: Grid, words: Tier | undefined, time: number): Span[] {
  if (!words) return [];
  return [-COINCIDE_SECONDS, COINCIDE_SECONDS]
    .map((offset) => indexAt(words.marks, time + offset))
    .filter((index) => words.marks[index]?.text)
    .map((index) => spanOf(grid, words, index));
}

/** The item, with those of `others` that lie together with it in its speaker's tiers: word by word, in time order. */
export function together(
  grid: Grid,
  names: TierPair,
  item: BoundaryItem,
  others: readonly BoundaryItem[],
): BoundaryItem[] {
  const pairOf = ({ tier }: BoundaryItem): TierPair =>
    pairFor(
      grid,
      grid.tiers.find(({ id }) => id === tier),
      names,
    );
  const { wordTier } = pairOf(item);
  const words = tierNamed(grid, wordTier);
  const near = others.filter(
    (other) =>
      other.recording === item.recording &&
      Math.abs(other.time - item.time) <= REACH_SECONDS &&
      pairOf(other).wordTier === wordTier,
  );
  const group = [item];
  for (const { time } of group) {
    const spans = [{ start: time - NEAR_SECONDS, end: time + NEAR_SECONDS }, ...wordsAt(grid, words, time)];
    for (const other of near) {
      const isNew = group.every((each) => Math.abs(each.time - other.time) > COINCIDE_SECONDS);
      if (isNew && spans.some(({ start, end }) => other.time >= start && other.time <= end)) group.push(other);
    }
  }
  return group.sort((a, b) => a.time - b.time);
}
