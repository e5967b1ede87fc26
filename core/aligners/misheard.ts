// Which words of a draft not to believe, by the recogniser's own probabilities and by how the words fit their sound.
import type { Interval } from '../annotation/annotation.ts';
import { isMostlyWithin } from '../annotation/doubts.ts';
import type { TierDoubt } from '../annotation/tier-doubt.ts';
import { mean } from '../dsp/statistics.ts';
import { lettersOf } from '../phones/spelling.ts';
import type { Recognised } from '../whisper/drafting.ts';
import type { CheckedAlignment } from './around-checks.ts';

export interface JudgedWord extends Interval {
  cues: number[];
  /** The chance that it is wrong, or that a word is missing beside it. */
  chance: number;
}

export const WEIGHTS: readonly number[] = [-2];

/** The least log probability of the recogniser's words that each aligned word is made of. They may be divided otherwise. */
function logChancesOf(words: readonly Interval[], { words: recognised }: Recognised): number[] {
  const spelled = recognised.map(({ text }) => lettersOf(text));
  const [all, byLetter] = [
    spelled.join(''),
    recognised.flatMap(({ logChance }, i) => Array(spelled[i].length).fill(logChance)),
  ];
  let at = 0;
  return words.map(({ text }) => {
    const letters = lettersOf(text);
    const found = all.indexOf(letters, at);
    if (found < 0) return byLetter[at] ?? 0;
    at = found + letters.length;
    return Math.min(0, ...byLetter.slice(found, at));
  });
}

export function judgeWords(
  recognised: Recognised,
  alignment: CheckedAlignment,
  guessed: readonly string[],
): JudgedWord[] {
  const words = alignment.words.filter(({ text }) => text !== '');
  const phones = [
    ...Map.groupBy(
      alignment.placed.filter(({ word }) => word !== undefined),
      ({ word }) => word,
    ).values(),
  ];
  const doubts = alignment.fit?.doubts ?? alignment.doubts;
  const logs = logChancesOf(words, recognised);
  const unsure = logs.map((log) => Math.log(1e-3 + 1 - Math.exp(log)));
  const gains = phones.map((own) => mean(own.map(({ gain = 0 }) => gain)));
  return words.map((word, i) => {
    const has = (reason: string): number =>
      Number(doubts.some((d) => d.reason === reason && d.firstWord <= i && i < d.endWord));
    const cues = [
      1,
      unsure[i],
      Math.max(unsure[i - 1] ?? -7, unsure[i + 1] ?? -7),
      mean(unsure),
      Math.max(-10, Math.min(10, gains[i])),
      Math.max(-10, Math.min(10, mean(gains))),
      mean(phones[i].map(({ confidence }) => confidence)),
      Math.log(phones[i].length),
      Math.log((word.end - word.start) / phones[i].length),
      has('misfit'),
      has('unsaid'),
      Number(doubts.some((d) => d.reason === 'untranscribed' && (d.firstWord === i || d.firstWord === i + 1))),
      Number(guessed.includes(word.text.toLowerCase())),
      Math.max(-5, logs[i]),
      Number(i === 0),
      Number(alignment.mismatch),
    ];
    return {
      ...word,
      cues,
      chance: 1 / (1 + Math.exp(-WEIGHTS.reduce((sum, weight, k) => sum + weight * cues[k], 0))),
    };
  });
}

const DOUBTED_CHANCE = 0.2;

/** A doubt for each word that may well be wrong, unless the aligner doubts it already. */
export function misheardDoubts(words: readonly JudgedWord[], known: readonly TierDoubt[]): TierDoubt[] {
  return words
    .filter((word) => word.chance >= DOUBTED_CHANCE && !known.some((doubt) => isMostlyWithin(word, doubt)))
    .map(({ start, end, text, chance }) => {
      const detail = `${Math.round(100 * chance)}% likely to be wrong`;
      return { start, end, text, reason: 'misheard', detail, verdict: 'open' };
    });
}

export function isInvented(_recognised: Recognised, _words: readonly JudgedWord[]): boolean {
  return false;
}
