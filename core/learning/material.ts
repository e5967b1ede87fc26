import { type CheckedSpan, checkedSpans } from '../annotation/checked.ts';
import { indexAt } from '../annotation/find.ts';
import { ownTiers, pairFor } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { tiersCalled } from '../annotation/speakers.ts';
import { type Grid, middleOf, spanOf, type Tier, tierNamed } from '../annotation/tier.ts';
import { UnsaidWords } from '../annotation/unsaid.ts';
import { cutSpan } from './cutting.ts';

/** Learning is refused with fewer checked boundaries than this, since no test of it would mean anything. */
export const LEAST_BOUNDARIES = 30;
/** From this many boundaries, or words, it is worth offering unasked. */
export const OFFER_BOUNDARIES = 100;
export const OFFER_WORDS = 20;
/** It is offered again when the material has grown by this factor. */
const OFFER_GROWTH = 1.5;

/** How much there is to learn from. */
export interface Material {
  /** Those between two checked phones. */
  boundaries: number;
  pieces: number;
  /** Those that have checked phones. Where there is no tier of words, each checked stretch counts as one. */
  words: number;
}

export const NO_MATERIAL: Material = { boundaries: 0, pieces: 0, words: 0 };

export function sumOfMaterial(a: Material, b: Material): Material {
  return { boundaries: a.boundaries + b.boundaries, pieces: a.pieces + b.pieces, words: a.words + b.words };
}

export function isEnoughToLearn({ boundaries, pieces }: Omit<Material, 'words'>): boolean {
  return boundaries >= LEAST_BOUNDARIES && pieces >= 2;
}

/** `learnedAt` is how many boundaries there were when learning was last done or declined. */
export function isWorthOffering(material: Material, learnedAt: number): boolean {
  const { boundaries, words } = material;
  const hasGrown = boundaries >= OFFER_GROWTH * learnedAt + LEAST_BOUNDARIES;
  return isEnoughToLearn(material) && hasGrown && (words >= OFFER_WORDS || boundaries >= OFFER_BOUNDARIES);
}

/** What has been checked in each speaker's phones. `finished` says that a person has been through the whole recording. */
export function checkedPhones(
  grid: Grid,
  phoneTier: string,
  finished: boolean,
): { tier: Tier; spans: CheckedSpan[] }[] {
  const unsaid = UnsaidWords.of(grid);
  return tiersCalled(ownTiers(grid), phoneTier)
    .filter(({ kind }) => kind === 'interval')
    .map((tier) => ({ tier, spans: checkedSpans(grid, tier, finished, unsaid.testFor(tier.name)) }))
    .filter(({ spans }) => spans.length > 0);
}

function wordsWithin(grid: Grid, words: Tier, { start, end }: CheckedSpan): number {
  const first = Math.max(0, indexAt(words.marks, start));
  return words.marks.slice(first, indexAt(words.marks, end) + 1).filter(({ text }, i) => {
    const middle = middleOf(spanOf(grid, words, first + i));
    return text !== '' && middle > start && middle < end;
  }).length;
}

export function materialOf(grid: Grid, names: TierPair, finished: boolean): Material {
  return checkedPhones(grid, names.phoneTier, finished)
    .flatMap(({ tier, spans }) => {
      const words = tierNamed(grid, pairFor(grid, tier, names).wordTier);
      return spans.map((span) => {
        const runs = cutSpan(span);
        return {
          boundaries: runs.reduce((sum, run) => sum + run.length - 1, 0),
          pieces: runs.length,
          words: words && words !== tier ? wordsWithin(grid, words, span) : Math.min(1, runs.length),
        };
      });
    })
    .reduce(sumOfMaterial, NO_MATERIAL);
}
