import type { Interval } from './annotation.ts';
import { SAME_WORD_SECONDS } from './answers.ts';
import type { Change } from './change.ts';
import { doubtsChange, isDealtWith, isMostlyWithin, isOpen, wordsAt } from './doubts.ts';
import { isDraftedAt, isMisheard } from './drafts.ts';
import { spanIndexAt } from './find.ts';
import { type Grid, middleOf, type Span, type Tier } from './tier.ts';
import type { TierDoubt } from './tier-doubt.ts';

/** Doubts about one word each, moved to their words among these. One whose word is no longer there is dropped. */
function movedTo(words: readonly Interval[], doubts: readonly TierDoubt[]): TierDoubt[] {
  const free = new Set(words);
  return doubts.flatMap((doubt) => {
    const [from, to] = [doubt.start - SAME_WORD_SECONDS, doubt.end + SAME_WORD_SECONDS].map((time) =>
      spanIndexAt(words, time),
    );
    const distance = ({ start, end }: Span): number => Math.abs(start - doubt.start) + Math.abs(end - doubt.end);
    const [word] = words
      .slice(Math.max(0, from), to + 1)
      .filter((each) => each.text === doubt.text && free.has(each))
      .sort((a, b) => distance(a) - distance(b));
    return free.delete(word) ? [{ ...doubt, start: word.start, end: word.end }] : [];
  });
}

/** The declarations that words within `span` were not said, each moved to its word among these. */
export function declaredAmong(tier: Tier, span: Span, words: readonly Interval[]): TierDoubt[] {
  return movedTo(
    words,
    (tier.doubts ?? []).filter((doubt) => doubt.verdict === 'unsaid' && isMostlyWithin(doubt, span)),
  );
}

/** The recogniser's doubts within `span`, each moved to its word among these. They last as long as their draft. */
export function misheardAmong(grid: Grid, tier: Tier, span: Span, words: readonly Interval[]): TierDoubt[] {
  const own = (tier.doubts ?? []).filter((doubt) => isMisheard(doubt) && isMostlyWithin(doubt, span));
  return movedTo(
    words,
    own.filter((doubt) => isDraftedAt(grid, tier.name, middleOf(doubt))),
  );
}

function wasDismissed(doubt: TierDoubt, dismissed: TierDoubt): boolean {
  if (dismissed.verdict !== 'right' || dismissed.reason !== doubt.reason) return false;
  if (doubt.reason === 'untranscribed') return isMostlyWithin(doubt, dismissed);
  const around = { start: dismissed.start - SAME_WORD_SECONDS, end: dismissed.end + SAME_WORD_SECONDS };
  return isMostlyWithin(doubt, around) && ` ${dismissed.text} `.includes(` ${doubt.text} `);
}

/** Puts the doubts that an alignment of `span` found in place of the old, less those that a person has answered. */
export function renewDoubts(
  grid: Span,
  tier: Tier,
  span: Span,
  { found, declared }: Record<'found' | 'declared', readonly TierDoubt[]>,
): { changes: Change[]; open: TierDoubt[] } {
  const all = tier.doubts ?? [];
  const old = all.filter((doubt) => doubt.verdict !== 'right' && isMostlyWithin(doubt, span));
  const isDeclared = (doubt: TierDoubt): boolean =>
    doubt.reason !== 'untranscribed' &&
    wordsAt(grid, tier, doubt).every((word) =>
      declared.some(({ start, end }) => start <= middleOf(word) && middleOf(word) < end),
    );
  // An unsaid word whose edges are checked cannot be judged again, so its doubt stands.
  const standing = old.filter(
    (doubt) =>
      isOpen(doubt) &&
      doubt.reason === 'unsaid' &&
      !found.some(({ start, end }) => start < doubt.end && end > doubt.start),
  );
  const open = [...found, ...standing].filter(
    (doubt) => !isDealtWith(grid, tier, doubt) && !isDeclared(doubt) && !all.some((each) => wasDismissed(doubt, each)),
  );
  return { changes: doubtsChange(tier, old, [...open, ...declared]), open };
}
