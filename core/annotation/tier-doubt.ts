/**
 * - unsaid: words that were not heard
 * - untranscribed: speech that has no words
 * - misfit: words that do not sound like the speech that they were given
 * - misheard: a word of a draft that the recogniser may have got wrong
 * - language: the text as a whole fits another language's pronunciations better
 * - speaker: an utterance that may be another speaker's
 * - overlap: a place where two people on one microphone seem to speak at once
 */
export const DOUBT_REASONS = [
  'unsaid',
  'untranscribed',
  'misfit',
  'language',
  'misheard',
  'speaker',
  'overlap',
] as const;
export type DoubtReason = (typeof DOUBT_REASONS)[number];

/** Whether a doubt of this kind says that words which have their time may be the wrong ones. */
export const isOfWrongWords = (reason: DoubtReason): boolean => reason === 'misfit' || reason === 'misheard';

/** Whether a doubt of this kind is about who speaks. It is kept in a tier of utterances, and has no words. */
export const isOfVoices = (reason: DoubtReason): boolean => reason === 'speaker' || reason === 'overlap';

/** `right` and `unsaid` are a person's answers, which are kept so that aligning again does not ask again. */
export const VERDICTS = ['open', 'right', 'unsaid'] as const;

/** A place at which the aligner found the text and the sound to disagree. Its text is its words, if it has any. */
export interface TierDoubt {
  start: number;
  end: number;
  text: string;
  reason: DoubtReason;
  /** What else is known, in plain words. */
  detail: string;
  verdict: (typeof VERDICTS)[number];
}

/** A doubt is known by all that it holds. */
export function doubtKey({ start, end, reason, text, detail, verdict }: TierDoubt): string {
  return JSON.stringify([start, end, reason, text, detail, verdict]);
}

export function inTimeOrder(doubts: readonly TierDoubt[]): TierDoubt[] {
  return doubts.toSorted((a, b) => a.start - b.start || a.end - b.end || (doubtKey(a) < doubtKey(b) ? -1 : 1));
}
