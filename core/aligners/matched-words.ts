import type { LabelledWord } from '../annotation/labelled-words.ts';
import { sharedRuns } from '../annotation/match-labels.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import { isPause } from '../phones/notation.ts';
import type { PronouncedWord } from './transcript.ts';

/** A word to align, with the word of the tiers that it is, if it is one. */
export interface MatchedWord {
  word: PronouncedWord;
  old?: LabelledWord;
}

/** A typed label that is aligned in place of what the text has there. */
export interface Overruling {
  start: number;
  typed: string;
  text: string;
}

export interface Matching {
  words: MatchedWord[];
  /** The tiers' words, less those that were found in the text only by what may be chance. */
  old: LabelledWord[];
  overrulings: Overruling[];
}

export interface TextRules {
  /** Words with the same fold are the same word. */
  fold(word: string): string;
  pronounceText(label: string): Promise<PronouncedWord[]>;
  /** The middle of each word, when these are aligned with no regard to the tiers. */
  locate(words: readonly PronouncedWord[], span: Span): Promise<number[]>;
}

/** A shorter run than this is believed only if, on one side of it, the text has about as many other words as the tiers. */
const SURE_RUN_WORDS = 3;
/** A typed word is the text's word of the same spelling, if that is heard within this of it. */
const SAME_WORD_SECONDS = 1;

export const PAUSE: PronouncedWord = { text: '', pronunciations: [{ phones: [{ label: '', ipa: '' }], cost: 0 }] };

/** Each old word's index in the transcript, or -1. Those found only by what may be chance are left out. */
function pairUp(
  old: readonly LabelledWord[],
  transcript: readonly PronouncedWord[],
  span: Span,
  { fold }: TextRules,
): Map<LabelledWord, number> {
  const runs = sharedRuns(
    old.map(({ text }) => fold(text)),
    transcript.map(({ text }) => fold(text)),
    (i, j) => Math.abs((middleOf(old[i]) - span.start) / (span.end - span.start) - (j + 0.5) / transcript.length),
  );
  const pairs = new Map(old.map((word) => [word, -1]));
  const offsets = [0, ...runs.map((run) => run.fresh - run.old), transcript.length - old.length];
  runs.forEach((run, r) => {
    const isSure =
      run.length >= SURE_RUN_WORDS ||
      [offsets[r], offsets[r + 2]].some((offset) => Math.abs(offset - offsets[r + 1]) <= SURE_RUN_WORDS);
    old.slice(run.old, run.old + run.length).forEach((word, i) => {
      if (isSure || word.typed) pairs.set(word, run.fresh + i);
      else pairs.delete(word);
    });
  });
  return pairs;
}

/** A typed label as one word, even if it holds several, or none. */
export function asOneWord(text: string, parts: readonly PronouncedWord[]): PronouncedWord {
  if (parts.length === 0) return { ...PAUSE, text };
  if (parts.length === 1) return { ...parts[0], text };
  return { text, pronunciations: [{ phones: parts.flatMap((part) => part.pronunciations[0].phones), cost: 0 }] };
}

/** Where the text and the tiers differ, with the words on either side in which they agree. */
interface Difference {
  old: LabelledWord[];
  fresh: PronouncedWord[];
  before?: Required<MatchedWord>;
  after?: Required<MatchedWord>;
}

/** The time of each of the text's words: that of its counterpart if the two are as many, or else where it is heard. */
async function timesOf({ old, fresh, before, after }: Difference, span: Span, rules: TextRules): Promise<number[]> {
  const spellings = new Set(fresh.map(({ text }) => rules.fold(text)));
  const isInPlace = ({ text }: LabelledWord, i: number): boolean =>
    rules.fold(text) === rules.fold(fresh[i].text) || !spellings.has(rules.fold(text));
  if (fresh.length === 0 || (fresh.length === old.length && old.every(isInPlace)))
    return fresh.map((_, i) => middleOf(old[i]));
  const times = await rules.locate(
    [before?.word, ...fresh, after?.word].filter((word) => word !== undefined),
    {
      start: Math.max(span.start, before?.old.start ?? span.start),
      end: Math.min(span.end, after?.old.end ?? span.end),
    },
  );
  return times.slice(before ? 1 : 0, after ? -1 : undefined);
}

/** The text's words, with each typed word of the tiers in place of those that fall within it. */
async function settle(
  difference: Difference,
  span: Span,
  rules: TextRules,
  overrulings: Overruling[],
): Promise<MatchedWord[]> {
  const typed = difference.old.filter((word) => word.typed);
  if (typed.length === 0) return difference.fresh.map((word) => ({ word }));
  const times = await timesOf(difference, span, rules);
  let timed: (MatchedWord & { time: number })[] = difference.fresh.map((word, i) => ({ word, time: times[i] }));
  const spelled = (words: readonly PronouncedWord[]): string => words.map(({ text }) => text).join(' ');
  for (const old of typed) {
    const free = timed.filter((each) => !each.old);
    const within = free.filter(({ time }) => time >= old.start && time < old.end);
    const isSame = ({ word, time }: (typeof timed)[number]): boolean =>
      rules.fold(word.text) === rules.fold(old.text) && Math.abs(time - middleOf(old)) < SAME_WORD_SECONDS;
    const replaced = within.some(isSame) ? within : [...within, ...free.filter(isSame).slice(0, 1)];
    const parts = isPause(old.text) ? [] : await rules.pronounceText(old.text);
    const text = spelled(replaced.map(({ word }) => word));
    if (rules.fold(text) !== rules.fold(spelled(parts))) overrulings.push({ start: old.start, typed: old.text, text });
    timed = [
      ...timed.filter((each) => !replaced.includes(each)),
      { word: asOneWord(old.text, parts), old, time: middleOf(old) },
    ];
  }
  return timed.sort((a, b) => a.time - b.time);
}

/** Finds the tiers' words in a transcript. A word that a person typed always stays, and overrules the text. */
export async function matchWords(
  tierWords: readonly LabelledWord[],
  transcript: readonly PronouncedWord[],
  span: Span,
  rules: TextRules,
): Promise<Matching> {
  const pairs = pairUp(tierWords, transcript, span, rules);
  const [old, indices] = [[...pairs.keys()], [-1, ...pairs.values(), transcript.length]];
  const words: MatchedWord[] = [];
  const overrulings: Overruling[] = [];
  let [from, freshFrom] = [0, 0];
  let before: Difference['before'];
  for (let i = 0; i <= old.length; i++) {
    const [previous, index, next] = indices.slice(i, i + 3);
    // A typed word beside a difference may have taken in some of the text's words.
    const isAmid = (previous >= 0 || i === 0) && previous === index - 1 && next === index + 1;
    if (i < old.length && (index < 0 || (old[i].typed && !isAmid))) continue;
    const after = i < old.length ? { word: transcript[index], old: old[i] } : undefined;
    const difference = { old: old.slice(from, i), fresh: transcript.slice(freshFrom, index), before, after };
    for (const word of await settle(difference, span, rules, overrulings)) words.push(word);
    if (after) words.push(after);
    [from, freshFrom, before] = [i + 1, index + 1, after];
  }
  return { words, old, overrulings };
}
