import type { DoubtReason } from '../annotation/tier-doubt.ts';
import type { AlignmentSpan, Doubt, Placed, PronouncedWord, TextFit } from './transcript.ts';

/** A doubt for each run of words that `isDoubted` holds of, over the time that they were given. */
export function wordDoubts(
  placed: readonly Placed[],
  reason: DoubtReason,
  isDoubted: (item: Placed, word: number) => boolean,
): Doubt[] {
  const doubts: Doubt[] = [];
  for (const item of placed) {
    const { start, end, word } = item;
    if (word === undefined || !isDoubted(item, word)) continue;
    const open = doubts.at(-1);
    if (open && word <= open.endWord && (word < open.endWord || start === open.end))
      [open.end, open.endWord] = [end, word + 1];
    else doubts.push({ start, end, reason, firstWord: word, endWord: word + 1 });
  }
  return doubts;
}

export function unsaidDoubts(placed: readonly Placed[]): Doubt[] {
  return wordDoubts(placed, 'unsaid', ({ unsaid }) => unsaid === true);
}

/** The one doubt of a transcript that seems to be another recording's. */
export function wholeSpanDoubt({ start, end }: AlignmentSpan, transcript: readonly PronouncedWord[]): Doubt {
  return { start, end, reason: 'misfit', firstWord: 0, endWord: transcript.length };
}

/** A short text must fall further below the limit, by this for the root of its phones. */
const SHORTNESS_ALLOWANCE = 2;

/** Whether the text of these pieces, taken together, seems to be another recording's. */
export function isMismatch(fits: readonly Pick<TextFit, 'surplus' | 'phones'>[]): boolean {
  const [surplus, phones] = (['surplus', 'phones'] as const).map((key) => fits.reduce((sum, fit) => sum + fit[key], 0));
  return surplus < -SHORTNESS_ALLOWANCE * Math.sqrt(phones);
}
