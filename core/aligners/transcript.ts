import type { Interval } from '../annotation/annotation.ts';
import type { DoubtReason } from '../annotation/tier-doubt.ts';

export const ANY_SOUND = '*';

export interface PronouncedPhone {
  /** As it is written to the tier. */
  label: string;
  /** The same in the IPA; blank for silence, and `ANY_SOUND` for a sound of unknown kind. */
  ipa: string;
  /** Whether it is the vowel of a filled pause, which is long and of no fixed quality. */
  hesitant?: boolean;
  /** Whether it is left out of the tier if it cannot be heard. Any other phone then gets a sliver of time. */
  optional?: boolean;
}

export interface Pronunciation {
  phones: PronouncedPhone[];
  /** Minus the log of its odds against the word's likeliest pronunciation. */
  cost: number;
}

/** One word of what was said. In a transcript of phones, each phone is a word. */
export interface PronouncedWord {
  text: string;
  /** At least one, each with at least one phone. */
  pronunciations: Pronunciation[];
  /** If it was said at all, it took this long. */
  leastSeconds?: number;
  /** Whether punctuation or a new line comes before it, which makes a gap there likelier. */
  afterPunctuation?: boolean;
  /** Whether no gap may come before it. */
  joined?: boolean;
  /** Whether it may hold pauses, as a number does that is read in groups of digits. */
  holdsPauses?: boolean;
}

/** A phone or a pause, as an aligner placed it. */
export interface Placed {
  start: number;
  end: number;
  /** Absent in a pause. */
  phone?: PronouncedPhone;
  /** The index of its word in the transcript; absent in a pause. */
  word?: number;
  /** The chance that `start` lies within 20 ms of the true boundary. */
  confidence: number;
  /** Its word is judged not to have been said. It has a sliver of time, so that it can be seen, and is not measured. */
  unsaid?: boolean;
  /** By how many nats a phone fits its sound better than any speech would. The neural aligner gives it. */
  gain?: number;
}

/** A place at which the transcript and the sound disagree. */
export interface Doubt {
  start: number;
  end: number;
  reason: DoubtReason;
  /** Its words in the transcript: from the first up to, but not including, the end. None for untranscribed speech. */
  firstWord: number;
  endWord: number;
  /** With reason `language`, the code of the one that fits better. */
  language?: string;
}

/** What a text's mismatch is judged by, so that the pieces of an utterance can be judged together. */
export interface TextFit {
  /** By how many nats its phones agree with their sound better than a mismatch does. */
  surplus: number;
  phones: number;
  /** Those that there are if it is no mismatch. */
  doubts: Doubt[];
}

export interface Alignment {
  /** Gapless over the stretch that was aligned. */
  placed: Placed[];
  /** Whether the transcript seems to be that of some other recording. */
  mismatch: boolean;
  /** In time order. */
  doubts: Doubt[];
  /** How well its phones sound like themselves, in nats: about 0 when right. The neural aligner gives it. */
  agreement?: number;
  fit?: TextFit;
}

/** The stretch of a recording to align. */
export interface AlignmentSpan {
  start: number;
  end: number;
  /** Whether the transcript's first phone begins at `start`, and its last ends at `end`: no gap is sought there. */
  startsWithPhone?: boolean;
  endsWithPhone?: boolean;
}

export interface AlignOptions {
  /** Whether pauses and garbage are sought between words. Off, the transcript must give every interval. */
  findGaps?: boolean;
  /** Whether every word is known to have been said, so that the neural aligner leaves one out only for want of room. */
  allSaid?: boolean;
  progress?: (fraction: number) => void;
}

/** The same phone, which has to be in the tier. */
export function required({ optional, ...phone }: PronouncedPhone): PronouncedPhone {
  return phone;
}

export function withRequiredPhones(word: PronouncedWord): PronouncedWord {
  return { ...word, pronunciations: word.pronunciations.map((one) => ({ ...one, phones: one.phones.map(required) })) };
}

/** Joins neighbouring pauses. */
export function joinPauses(placed: readonly Placed[]): Placed[] {
  const joined: Placed[] = [];
  for (const item of placed) {
    const last = joined.at(-1);
    if (last && !last.phone && !item.phone) last.end = item.end;
    else joined.push({ ...item });
  }
  return joined;
}

export function phoneIntervals(placed: readonly Placed[]): Interval[] {
  return placed.map(({ start, end, phone }) => ({ start, end, text: phone?.label ?? '' }));
}

export function wordIntervals(placed: readonly Placed[], transcript: readonly PronouncedWord[]): Interval[] {
  const words: Interval[] = [];
  for (const [index, { start, end, word }] of placed.entries()) {
    if (index > 0 && placed[index - 1].word === word) words[words.length - 1].end = end;
    else words.push({ start, end, text: word === undefined ? '' : transcript[word].text });
  }
  return words;
}
