// An utterance's text and its words are saved apart, so whether they agree is read from the tiers and not remembered.
import { spelled, wordsAt } from '../annotation/doubts.ts';
import { pairFor } from '../annotation/speaker-edits.ts';
import type { TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, type Tier, tierNamed } from '../annotation/tier.ts';
import type { TierUtterance } from '../annotation/utterance-edits.ts';
import { hasText } from '../annotation/utterances.ts';
import { lettersOf } from '../phones/spelling.ts';
import { tokenise } from '../phones/transcript.ts';

function isAligned(grid: Grid, utterance: TierUtterance, [words, phones]: (Tier | undefined)[]): boolean {
  const found = words ? wordsAt(grid, words, utterance) : [];
  const letters = lettersOf(spelled(found));
  if (letters === lettersOf(utterance.text) || letters === lettersOf(spelled(tokenise(utterance.text)))) return true;
  // A text of phones has no words.
  if (found.length === 0) return phones !== undefined && wordsAt(grid, phones, utterance).length > 0;
  // A person's own words may differ from the text.
  return found.some(({ index }) => words?.marks[index].typed);
}

/** The utterances that have text, and either no words or those of another text. */
export function unalignedAmong(grid: Grid, utterances: readonly TierUtterance[], names: TierPair): TierUtterance[] {
  const pairs = new Map(
    [...new Set(utterances.map(({ tier }) => tier))].map((tier) => {
      const { wordTier, phoneTier } = pairFor(grid, tier, names);
      return [tier, [wordTier === phoneTier ? undefined : tierNamed(grid, wordTier), tierNamed(grid, phoneTier)]];
    }),
  );
  return utterances.filter((each) => hasText(each.text) && !isAligned(grid, each, pairs.get(each.tier) ?? []));
}
