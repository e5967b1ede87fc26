// What a person's answers to doubts say of the words, for automatic work to keep.

import type { Interval } from './annotation.ts';
import { spanIndexAt } from './find.ts';
import { middleOf } from './tier.ts';
import type { TierDoubt } from './tier-doubt.ts';

/** A word that is aligned again within this of where it was is the same word. */
export const SAME_WORD_SECONDS = 1;

export const isAnswered = ({ verdict }: TierDoubt): boolean => verdict !== 'open';

function isAbout(answer: TierDoubt, word: Interval, reach: number): boolean {
  const middle = middleOf(word);
  return (
    middle >= answer.start - reach && middle <= answer.end + reach && ` ${answer.text} `.includes(` ${word.text} `)
  );
}

/** The words that did not seem to fit, and that a person says are right. A doubt about a whole text has a detail, and vouches for no word. */
export function confirmedWords<Word extends Interval>(words: readonly Word[], doubts: readonly TierDoubt[]): Word[] {
  return doubts
    .filter(
      ({ verdict, reason, detail }) =>
        verdict === 'right' && (reason === 'misheard' || (reason === 'misfit' && detail === '')),
    )
    .flatMap((answer) =>
      words
        .slice(Math.max(0, spanIndexAt(words, answer.start)), spanIndexAt(words, answer.end) + 1)
        .filter((word) => isAbout(answer, word, 0)),
    );
}

/** The words that are marked as not said because a person says so, or agrees. */
export function deniedWords<Word extends Interval & { unsaid?: boolean }>(
  words: readonly Word[],
  doubts: readonly TierDoubt[],
): Word[] {
  const answers = doubts.filter((doubt) => isAnswered(doubt) && doubt.reason === 'unsaid');
  return words.filter((word) => word.unsaid && answers.some((answer) => isAbout(answer, word, SAME_WORD_SECONDS)));
}
