// Which words of a draft not to believe, by the recogniser's own probabilities and by how the words fit their sound.
import type { Interval } from '../annotation/annotation.ts';
import { isMostlyWithin } from '../annotation/doubts.ts';
import type { TierDoubt } from '../annotation/tier-doubt.ts';
import { logisticOfCues } from '../dsp/logistic.ts';
import { mean } from '../dsp/statistics.ts';
import { lettersOf } from '../phones/spelling.ts';
import type { Recognised } from '../whisper/drafting.ts';
import { holdsNoSpeech } from '../whisper/recognise.ts';
import type { CheckedAlignment } from './around-checks.ts';

export interface JudgedWord extends Interval {
  /** A constant, four from the recogniser and three from the aligner. */
  cues: number[];
  /** The chance that it is wrong, or that a word is missing before it. */
  chance: number;
}

/** From test/bench/tune-drafts.ts. */
const WEIGHTS = [1.437, 0.55, -1.036, 0.111, 0.291, -0.067, -0.106, 0.781];
const DOUBTED_CHANCE = 0.12;
/** In nats a phone. Beyond these, a cue says no more. */
const MOST_GAIN = 10;
const LEAST_LOG_CHANCE = -5;
const LEAST_UNSURENESS = 1e-3;
/** Words are invented if they gain less than this: where the recogniser hears no speech, or hardly believes a few. */
const INVENTED = { withNoSpeech: 3, unbelieved: 0, belief: 0.3, mostWords: 3 };

/** The least log probability of the recogniser's words that each aligned word is made of, since the two divide a text differently. */
function logChancesOf(words: readonly Interval[], { words: recognised }: Recognised): number[] {
  const spelled = recognised.map(({ text }) => lettersOf(text));
  const all = spelled.join('');
  const byLetter = recognised.flatMap(({ logChance }, i) => Array<number>(spelled[i].length).fill(logChance));
  let at = 0;
  return words.map(({ text }) => {
    const letters = lettersOf(text);
    const found = all.indexOf(letters, at);
    if (found < 0) return byLetter[at] ?? 0;
    at = found + letters.length;
    return Math.min(0, ...byLetter.slice(found, at));
  });
}

/** For each word, by how much its phones fit their sound better than any speech would. */
function gainsOf({ placed }: CheckedAlignment): number[] {
  const phones = placed.filter(({ word }) => word !== undefined);
  return [...Map.groupBy(phones, ({ word }) => word).values()].map((own) => mean(own.map(({ gain = 0 }) => gain)));
}

export function judgeWords(recognised: Recognised, alignment: CheckedAlignment): JudgedWord[] {
  const words = alignment.words.filter(({ text }) => text !== '');
  const logs = logChancesOf(words, recognised);
  const unsure = logs.map((log) => Math.log(LEAST_UNSURENESS + 1 - Math.exp(log)));
  const gains = gainsOf(alignment);
  const bounded = (gain: number): number => Math.max(-MOST_GAIN, Math.min(MOST_GAIN, gain));
  const gaps = (alignment.fit ?? alignment).doubts.filter(({ reason }) => reason === 'untranscribed');
  return words.map((word, i) => {
    const cues = [
      1,
      unsure[i],
      Math.max(LEAST_LOG_CHANCE, logs[i]),
      Math.max(...[i - 1, i + 1].map((other) => unsure[other] ?? Math.log(LEAST_UNSURENESS))),
      mean(unsure),
      bounded(gains[i]),
      bounded(mean(gains)),
      Number(gaps.some(({ firstWord }) => firstWord === i || firstWord === i + 1)),
    ];
    return { ...word, cues, chance: logisticOfCues(cues, WEIGHTS) };
  });
}

/** A doubt for each word that may well be wrong, unless the aligner doubts it already. */
export function misheardDoubts(words: readonly JudgedWord[], known: readonly TierDoubt[]): TierDoubt[] {
  return words
    .filter((word) => word.chance >= DOUBTED_CHANCE && !known.some((doubt) => isMostlyWithin(word, doubt)))
    .map(({ start, end, text, chance }) => {
      const detail = `about ${Math.min(90, 10 * Math.round(10 * chance))}% likely to be wrong`;
      return { start, end, text, reason: 'misheard', detail, verdict: 'open' };
    });
}

/** Whether the recogniser has made up words for music or noise. That takes the aligner's agreement. */
export function isInvented(recognised: Recognised, alignment: CheckedAlignment): boolean {
  const gain = mean(gainsOf(alignment));
  if (holdsNoSpeech(recognised)) return gain < INVENTED.withNoSpeech;
  // A long number is unlikely as a whole, and may be said in other words than the aligner has for it.
  const isBrief =
    recognised.words.length <= INVENTED.mostWords && !recognised.words.some(({ text }) => /\d/.test(text));
  const belief = mean(recognised.words.map((word) => Math.exp(word.logChance)));
  return isBrief && gain < INVENTED.unbelieved && belief < INVENTED.belief;
}
