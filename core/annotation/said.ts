import { wordsAt } from './doubts.ts';
import { indexAt } from './find.ts';
import { ownTiers, pairFor, stemOf, utteranceTiers } from './speaker-edits.ts';
import type { TierPair } from './speaker-tiers.ts';
import { speakerOfTier } from './speaker-tiers.ts';
import { tiersCalled } from './speakers.ts';
import { type Grid, middleOf, type Span, spanOf, type Tier, tierNamed } from './tier.ts';
import { hasText } from './utterances.ts';

function labelsWhere(grid: Grid, tier: Tier | undefined, span: Span, counts: (interval: Span) => boolean): string {
  if (!tier) return '';
  const first = Math.max(0, indexAt(tier.marks, span.start));
  return tier.marks
    .slice(first, indexAt(tier.marks, span.end) + 1)
    .filter(({ text }, i) => hasText(text) && counts(spanOf(grid, tier, first + i)))
    .map(({ text }) => text)
    .join(' ');
}

/** What the speaker of a tier says within a span: the words that are there, or else the utterances that it reaches into. */
export function saidWithin(grid: Grid, tier: Tier | undefined, names: TierPair, span: Span): string {
  const { wordTier, stem } = pairFor(grid, tier, names);
  const holds = (outer: Span, inner: Span): boolean => middleOf(inner) > outer.start && middleOf(inner) < outer.end;
  const words = labelsWhere(grid, tierNamed(grid, wordTier), span, (word) => holds(span, word));
  const spoken = utteranceTiers(grid, names);
  const own = spoken.find((each) => each === tier) ?? spoken.find((each) => stemOf(grid, each, names) === stem);
  const uttered = labelsWhere(grid, own, span, (utterance) => holds(span, utterance) || holds(utterance, span));
  return words || uttered;
}

/** When the speakers talk whose tiers do not have this stem: their utterances, or else their phones. */
export function othersTalking(grid: Grid, stem: string, names: TierPair): Span[] {
  const spoken = new Map(utteranceTiers(grid, names).map((tier) => [stemOf(grid, tier, names), tier]));
  const aligned = tiersCalled(ownTiers(grid), names.phoneTier).map((tier) => [speakerOfTier(tier.name), tier] as const);
  return [...new Map([...aligned, ...spoken])]
    .filter(([theirs]) => theirs !== stem)
    .flatMap(([, tier]) => wordsAt(grid, tier, grid).map(({ start, end }) => ({ start, end })));
}
