import type { Interval } from '../annotation/annotation.ts';
import { spelled } from '../annotation/doubts.ts';
import type { TierDoubt } from '../annotation/tier-doubt.ts';
import type { CheckedAlignment } from './around-checks.ts';
import type { Cause } from './diagnosis.ts';
import type { Doubt } from './transcript.ts';

/** "German (de)". */
export function languageName(code: string): string {
  return `${new Intl.DisplayNames('en', { type: 'language' }).of(code)} (${code})`;
}

function detailOf(
  { reason, firstWord, endWord }: Doubt,
  { transcript, mismatch }: CheckedAlignment,
  cause?: Cause,
): string {
  if (reason === 'misfit') return mismatch ? (cause?.fault ?? 'the text seems to be that of other sound') : '';
  const [before, after] = [transcript[firstWord - 1]?.text, transcript[endWord]?.text];
  return [before && `after “${before}”`, after && `before “${after}”`].filter(Boolean).join(', ');
}

/** The doubts of a speaker's utterances, with their words. A likelier language stands for all that does not fit. */
export function wordedDoubts(
  utterances: readonly CheckedAlignment[],
  causes: ReadonlyMap<CheckedAlignment, Cause | undefined>,
  language?: string,
): TierDoubt[] {
  const doubts = utterances.flatMap((utterance) =>
    utterance.doubts.map((doubt): TierDoubt => {
      const { start, end, reason, firstWord, endWord } = doubt;
      const text = spelled(utterance.transcript.slice(firstWord, endWord));
      return { start, end, reason, text, detail: detailOf(doubt, utterance, causes.get(utterance)), verdict: 'open' };
    }),
  );
  if (language === undefined) return doubts;
  const whole: TierDoubt = {
    start: utterances[0].placed[0].start,
    end: utterances.at(-1)?.placed.at(-1)?.end ?? 0,
    reason: 'language',
    text: spelled(utterances.flatMap(({ transcript }) => transcript)),
    detail: `${languageName(language)} fits better`,
    verdict: 'open',
  };
  return [whole, ...doubts.filter(({ reason }) => reason !== 'misfit')];
}

/** The words that were judged not to have been said. */
export function unsaidIntervals({ placed, words }: CheckedAlignment): Interval[] {
  const firsts = placed.filter(({ word }, i) => i === 0 || word !== placed[i - 1].word);
  return words.filter((_, i) => firsts[i].unsaid);
}
