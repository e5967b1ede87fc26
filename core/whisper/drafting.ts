// Takes a speaker's utterances through the recogniser, window by window, and again where it loops or skips.
import type { Span } from '../annotation/tier.ts';
import { holdsNoSpeech, type RecognisedWindow, type RecognisedWord } from './recognise.ts';
import { cutToFit, type Placed, packWindows, secondsOf } from './windows.ts';

/** What the recogniser made of an utterance. It has no words if it heard none. */
export interface Recognised extends Span, Pick<RecognisedWindow, 'noSpeech'> {
  words: RecognisedWord[];
}

/** An utterance, or a part of one that is too long for a window. */
interface Stretch extends Span {
  utterance: Span;
  best?: Pick<Recognised, 'words' | 'noSpeech'>;
  isDone?: boolean;
}

/** Whisper passes over an utterance now and then, or half of it. Even slow speech has more letters than this. */
const LEAST_LETTERS = { aSecond: 4, afterSeconds: 0.8 };

/** A second try that leaves more speech than this without a word is made again in halves, as one that loops is. */
const MOST_UNHEARD_SECONDS = 10;

const bytesOf = (words: readonly RecognisedWord[]): number =>
  new TextEncoder().encode(words.map(({ text }) => text).join('')).length;

function seemsSkipped({ start, end }: Span, words: readonly RecognisedWord[]): boolean {
  return bytesOf(words) <= Math.max(0, LEAST_LETTERS.aSecond * (end - start - LEAST_LETTERS.afterSeconds));
}

/** Yields the utterances that are finished after each window. Those that were skipped share later windows. */
export async function* recogniseUtterances(
  utterances: readonly Span[],
  recognise: (window: Placed[], isRetry: boolean) => Promise<RecognisedWindow>,
): AsyncGenerator<Recognised[]> {
  const parts = new Map(
    utterances.map((utterance) => [utterance, cutToFit(utterance).map((span): Stretch => ({ ...span, utterance }))]),
  );
  const waiting = packWindows([...parts.values()].flat());
  let skipped: Stretch[] = [];
  for (let window = waiting.shift(); window; window = waiting.shift()) {
    const stretches = window.map(({ stretch }) => stretch);
    const isRetry = stretches[0].best !== undefined;
    const { words, ranOn, noSpeech } = await recognise(
      window.map(({ stretch: { start, end }, at }) => ({ stretch: { start, end }, at })),
      isRetry,
    );
    const unheard = stretches.filter((_, index) => words[index].length === 0);
    const isLost = isRetry && !holdsNoSpeech({ noSpeech }) && secondsOf(unheard) > MOST_UNHEARD_SECONDS;
    if ((ranOn || isLost) && stretches.length > 1) {
      const half = Math.ceil(stretches.length / 2);
      waiting.unshift(...packWindows(stretches.slice(0, half)), ...packWindows(stretches.slice(half)));
      continue;
    }
    for (const [index, stretch] of stretches.entries()) {
      const { best } = stretch;
      stretch.isDone = isRetry || !seemsSkipped(stretch, words[index]);
      if (!best || bytesOf(words[index]) >= bytesOf(best.words)) stretch.best = { words: words[index], noSpeech };
      if (!stretch.isDone) skipped.push(stretch);
    }
    const [again = [], ...rest] = packWindows(skipped);
    if (rest.length > 0 || (again.length > 0 && waiting.length === 0)) {
      waiting.unshift(again);
      skipped = skipped.slice(again.length);
    }
    yield [...new Set(stretches.map(({ utterance }) => utterance))].flatMap((utterance) => {
      const own = parts.get(utterance) ?? [];
      if (!own.every(({ isDone }) => isDone)) return [];
      const heard = own.flatMap(({ best }) => best ?? []);
      const { start, end } = utterance;
      const least = Math.min(...heard.map((each) => each.noSpeech));
      return [{ start, end, words: heard.flatMap((each) => each.words), noSpeech: least }];
    });
  }
}
