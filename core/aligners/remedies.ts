import { applyChanges, type Change } from '../annotation/change.ts';
import { indexAt } from '../annotation/find.ts';
import { applyRetiming } from '../annotation/retiming.ts';
import { pairOfTier, type TierPair } from '../annotation/speaker-tiers.ts';
import { type Grid, LEAST_INTERVAL_SECONDS, type Tier, tierNamed } from '../annotation/tier.ts';
import type { Gift } from '../corpus/review-remedies.ts';
import { phrasesOf, type Retime, retimedPhrases } from './phrases.ts';

/** A gift of speech to a word of `words`, with the word's phones realigned in the time that it then has. */
export async function withPhonesRealigned(
  grid: Grid,
  words: Tier,
  gift: Gift,
  names: TierPair,
  retime: Retime,
): Promise<Gift> {
  const given = applyChanges(grid, gift.changes);
  const phones = tierNamed(given, pairOfTier(words.name, names)?.phoneTier ?? '');
  if (!phones) return gift;
  const [first, last] = [gift.word.start, gift.word.end - LEAST_INTERVAL_SECONDS].map((time) =>
    indexAt(phones.marks, time),
  );
  const retimed = await retimedPhrases(phrasesOf(given, phones, names, first, last), retime);
  const changes: Change[] = [...gift.changes, ...applyRetiming(given, phones, retimed)];
  return { ...gift, changes };
}
