// Speech with no words may be the drawn-out end of the word before it, the start of the word after it, or a filled pause.
import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { type Change, marksChange } from '../annotation/change.ts';
import { type TierWord, wordsAt } from '../annotation/doubts.ts';
import { boundaryIndex, indexAt } from '../annotation/find.ts';
import { tiersTiedTo } from '../annotation/retiming.ts';
import { type Grid, middleOf, type Span, spanOf, type Tier } from '../annotation/tier.ts';
import { type DoubtfulPlace, TOUCHING_SECONDS } from './review-place.ts';

export const SIDES = ['before', 'after'] as const;
export type Side = (typeof SIDES)[number];

/** No word is drawn out by more. */
const LONGEST_GIFT_SECONDS = 1.5;
/** Less than this is not left of a pause. */
const LEAST_PAUSE_SECONDS = 0.03;

export interface Gift {
  side: Side;
  /** The word, with the time that it gets. */
  word: Omit<TierWord, 'index'>;
  /** They move its edge, and leave the phones within it to be realigned. */
  changes: Change[];
}

/** Takes the boundary at `from` to `to`, over the blank that lies between them. Undefined if anything else lies there. */
function overBlank(grid: Grid, tier: Tier, from: number, to: number): Change[] | undefined {
  const index = boundaryIndex(tier, from, COINCIDE_SECONDS);
  if (index < 0) return [];
  const over = to > from ? index : index - 1;
  const [mark, blank, { start, end }] = [tier.marks[index], tier.marks[over], spanOf(grid, tier, over)];
  if (blank.text !== '' || to < start || to > end) return undefined;
  if (to > start && to < end) return marksChange(tier, [mark], [{ ...mark, time: to, state: 'manual' }]);
  // The blank is used up, and its far edge becomes the word's.
  if (to === end) return marksChange(tier, [blank], []);
  return marksChange(
    tier,
    [blank, mark],
    [{ ...mark, time: to, state: blank.state, confidence: blank.confidence, proposedTime: blank.proposedTime }],
  );
}

function giftOf(grid: Grid, tier: Tier, speech: Span, side: Side): Gift | undefined {
  const at = indexAt(tier.marks, middleOf(speech));
  const index = side === 'before' ? at - 1 : at + 1;
  const mark = tier.marks[index];
  if (tier.marks[at]?.text !== '' || !mark?.text || mark.unsaid) return undefined;
  const [word, pause] = [spanOf(grid, tier, index), spanOf(grid, tier, at)];
  const gap = side === 'before' ? speech.start - pause.start : pause.end - speech.end;
  const start = speech.start - pause.start < LEAST_PAUSE_SECONDS ? pause.start : speech.start;
  const end = pause.end - speech.end < LEAST_PAUSE_SECONDS ? pause.end : speech.end;
  const [from, to] = side === 'before' ? [word.end, end] : [word.start, start];
  if (gap > TOUCHING_SECONDS || Math.abs(to - from) > LONGEST_GIFT_SECONDS) return undefined;
  const moves = tiersTiedTo(grid, tier)
    .filter(({ kind }) => kind === 'interval')
    .map((each) => overBlank(grid, each, from, to));
  if (!moves.every((changes) => changes !== undefined)) return undefined;
  return {
    side,
    word: { text: mark.text, start: Math.min(word.start, to), end: Math.max(word.end, to) },
    changes: moves.flat(),
  };
}

/** The ways to give a place's speech that has no words to a word that touches it: at most one for each side. */
export function giftsAt(grid: Grid, tier: Tier, { doubts }: DoubtfulPlace): Gift[] {
  const speeches = doubts.filter(({ reason }) => reason === 'untranscribed');
  return SIDES.flatMap((side) => speeches.flatMap((speech) => giftOf(grid, tier, speech, side) ?? []).slice(0, 1));
}

/** How a language most often spells a filled pause: its open one, and the one that ends in a nasal. */
const FILLED_PAUSES: Record<string, readonly string[]> = {
  de: ['äh', 'ähm'],
  en: ['uh', 'um'],
  es: ['eh', 'em'],
  fr: ['euh', 'euhm'],
  nl: ['eh', 'ehm'],
};

export interface FilledPause {
  word: string;
  /** All that is then said at the place. */
  text: string;
}

/** The filled pauses that a place's one short stretch of speech with no words may be. */
export function filledPausesAt(grid: Grid, tier: Tier, place: DoubtfulPlace, language: string): FilledPause[] {
  const [speech, another] = place.doubts.filter(({ reason }) => reason === 'untranscribed');
  const words = wordsAt(grid, tier, place);
  if (!speech || another || speech.end - speech.start > LONGEST_GIFT_SECONDS) return [];
  if (words.some(({ index }) => tier.marks[index].unsaid) || wordsAt(grid, tier, speech).length > 0) return [];
  const before = words.filter((word) => middleOf(word) < middleOf(speech)).length;
  return (FILLED_PAUSES[language.split('-')[0]] ?? []).map((word) => ({
    word,
    text: words
      .map(({ text }) => text)
      .toSpliced(before, 0, word)
      .join(' '),
  }));
}
