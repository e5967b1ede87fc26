import type { Interval } from '../../core/annotation/annotation.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { countMatches, type MatchCounts } from '../../core/scoring/matching.ts';
import { innerTimes, spoken } from './alignment.ts';

/** One word in twenty, deleted and replaced by turns. `changed` holds their indices. */
export function corrupted(words: string[], seed: number): { text: string; changed: Set<number> } {
  const random = seededRandom(seed);
  const changed = new Set(words.map((_, i) => i).filter(() => random() < 0.05));
  let turn = 0;
  const other = (word: string) => {
    const candidates = words.filter((one) => one.toLowerCase() !== word.toLowerCase());
    return candidates[Math.floor(random() * candidates.length)];
  };
  return {
    changed,
    text: words.flatMap((word, i) => (!changed.has(i) ? word : turn++ % 2 === 0 ? [] : other(word))).join(' '),
  };
}

/** Matches the boundaries outside the changed words, whose times come from the alignment of the true text. */
export function matchOutside(
  reference: Interval[],
  proposed: Interval[],
  trueWords: Interval[],
  changed: Set<number>,
): MatchCounts {
  const spans = spoken(trueWords).filter((_, i) => changed.has(i));
  const outside = (tier: Interval[]) =>
    innerTimes(tier).filter((time) => !spans.some(({ start, end }) => time > start + 0.02 && time < end - 0.02));
  return countMatches(outside(reference), outside(proposed));
}
