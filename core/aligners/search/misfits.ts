import { quantile } from '../../dsp/statistics.ts';
import type { PronouncedWord } from '../transcript.ts';
import type { SearchTuning } from './tuning.ts';

/** How a word that was placed fits its sound. */
export interface WordFit {
  word: number;
  /** The phones whose sound is known, the sum of their agreements, and of their gains over the garbage model. */
  phones: number;
  agreement: number;
  gain: number;
  start: number;
  end: number;
  /** How long it would take at the tempo around it, in its place in the phrase. */
  typicalSeconds: number;
}

/** Speech with no words may have drawn this many words on either side of it out of place. */
const REACH_WORDS = 3;

/** No shorter word counts as drawn out. */
const LEAST_DRAWN_OUT_SECONDS = 0.25;

export const ALONE_SECONDS = 0.15;

/** Whether a word has a gap of `ALONE_SECONDS` on both sides, as in a list. A word of a phrase is held in place by the others. */
function standsAlone(fits: readonly WordFit[], index: number): boolean {
  return [index, index + 1].every(
    (at) => !fits[at - 1] || !fits[at] || fits[at].start - fits[at - 1].end >= ALONE_SECONDS,
  );
}

/**
 * The words that may be wrong or out of place. A word is judged against the others of its recording, and more strictly
 * next to speech that has no words, which is where words go astray. `garbageBefore` holds the words that follow such speech.
 */
export function misfitWords(
  fits: readonly WordFit[],
  transcript: readonly PronouncedWord[],
  garbageBefore: ReadonlySet<number>,
  tuning: SearchTuning,
): Set<number> {
  const typical = quantile([...fits.map(({ gain, phones }) => gain / phones), tuning.clearGain], 0.5);
  const shortfall = ({ gain, phones }: WordFit): number => (typical * phones - gain) / Math.sqrt(phones);
  const punctuated = transcript.some(({ afterPunctuation }) => afterPunctuation);
  const withinPhrase = (word: number): boolean =>
    word > 0 && word < transcript.length && !transcript[word].afterPunctuation;
  const misfits = new Set<number>();
  for (const [index, fit] of fits.entries()) {
    const { word, phones, agreement, start, end } = fit;
    const soundsWrong = agreement < tuning.misfit * phones - tuning.misfitAllowance * Math.sqrt(phones);
    if (soundsWrong || shortfall(fit) > tuning.misfitShortfall) misfits.add(word);

    const sides = [
      { step: -1, edge: word, inward: word + 1, gap: (fits[index + 1]?.start ?? end) - end },
      { step: 1, edge: word + 1, inward: word, gap: start - (fits[index - 1]?.end ?? start) },
    ];
    for (const { step, edge, inward, gap } of sides) {
      const distance = Array.from({ length: REACH_WORDS }).findIndex((_, i) => garbageBefore.has(edge + step * i));
      if (distance < 0) continue;
      const ratio = standsAlone(fits, index) ? tuning.aloneDrawnOutRatio : tuning.drawnOutRatio;
      const drawnOut = end - start > Math.max(LEAST_DRAWN_OUT_SECONDS, ratio * fit.typicalSeconds);
      const detached = gap > tuning.detachedSeconds && withinPhrase(inward) && (punctuated || distance === 0);
      if (!drawnOut && !detached && shortfall(fit) <= tuning.garbageShortfall) continue;
      for (let i = 0; i <= distance; i++) misfits.add(word + step * i);
    }
  }
  // A word between two that are out of place is out of place too.
  for (const word of [...misfits]) if (misfits.has(word + 2)) misfits.add(word + 1);
  return misfits;
}
