import { quantile } from '../../dsp/statistics.ts';
import type { ScriptWord } from '../script.ts';
import { TUNING } from './tuning.ts';

/** How a word that was placed fits its sound. */
export interface WordFit {
  word: number;
  /** The phones whose sound is known, the sum of their agreements, and of their gains over stray sound. */
  phones: number;
  agreement: number;
  gain: number;
  start: number;
  end: number;
  /** How long it would take at the tempo around it, in its place in the phrase. */
  typicalSeconds: number;
  /** The search did not hear it, but it is too short to be judged unsaid. */
  unheard: boolean;
}

/** Speech with no words may have drawn this many words on either side of it out of place. */
const REACH_WORDS = 3;
/** Beside such speech, a word is suspect if it is drawn out so much, or cut off from its phrase by such a gap. */
const DRAWN_OUT = { ratio: 1.7, seconds: 0.25 };
const DETACHED_SECONDS = 0.3;

/**
 * The words that may be wrong or out of place. A word is judged against the others of its recording, and more strictly
 * next to speech that has no words, which is where words stray. `strayBefore` holds the words that follow such speech.
 */
export function misfitWords(
  fits: readonly WordFit[],
  script: readonly ScriptWord[],
  strayBefore: ReadonlySet<number>,
): Set<number> {
  const typical = quantile([...fits.map(({ gain, phones }) => gain / phones), TUNING.clearGain], 0.5);
  const shortfall = ({ gain, phones }: WordFit): number => (typical * phones - gain) / Math.sqrt(phones);
  const punctuated = script.some(({ afterPunctuation }) => afterPunctuation);
  const withinPhrase = (word: number): boolean => word > 0 && word < script.length && !script[word].afterPunctuation;
  const misfits = new Set<number>();
  for (const [index, fit] of fits.entries()) {
    const { word, phones, agreement, start, end } = fit;
    const soundsWrong = agreement < TUNING.misfit * phones - TUNING.misfitAllowance * Math.sqrt(phones);
    if (fit.unheard || soundsWrong || shortfall(fit) > TUNING.misfitShortfall) misfits.add(word);

    const sides = [
      { step: -1, edge: word, inward: word + 1, gap: (fits[index + 1]?.start ?? end) - end },
      { step: 1, edge: word + 1, inward: word, gap: start - (fits[index - 1]?.end ?? start) },
    ];
    for (const { step, edge, inward, gap } of sides) {
      const distance = Array.from({ length: REACH_WORDS }).findIndex((_, i) => strayBefore.has(edge + step * i));
      if (distance < 0) continue;
      const drawnOut = end - start > Math.max(DRAWN_OUT.seconds, DRAWN_OUT.ratio * fit.typicalSeconds);
      const detached = gap > DETACHED_SECONDS && withinPhrase(inward) && (punctuated || distance === 0);
      if (!drawnOut && !detached && shortfall(fit) <= TUNING.strayShortfall) continue;
      for (let i = 0; i <= distance; i++) misfits.add(word + step * i);
    }
  }
  // A word between two that are out of place is out of place too.
  for (const word of [...misfits]) if (misfits.has(word + 2)) misfits.add(word + 1);
  return misfits;
}
