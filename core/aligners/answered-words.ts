// Answered doubts as constraints. A word that is right keeps its edges, and a word that was not said is not searched for.

import { confirmedWords, deniedWords } from '../annotation/answers.ts';
import { isChecked } from '../annotation/checked.ts';
import { isMostlyWithin } from '../annotation/doubts.ts';
import type { LabelledWord, WordsAndPhones } from '../annotation/labelled-words.ts';
import { fixedTimes } from '../annotation/labelled-words.ts';
import type { Mark, Span } from '../annotation/tier.ts';
import { soundOf } from './anchors.ts';
import { UNHEARD_SECONDS } from './gapless.ts';
import type { MatchedWord } from './matched-words.ts';
import type { Doubt, Placed } from './transcript.ts';

/** Of the phone or gap that gives slivers their time. */
const MOST_TAKEN_SHARE = 0.4;

export interface Answered {
  /** With the times that the answers hold counted as checked. */
  tiers: WordsAndPhones;
  /** The starts of the words that were not said. */
  denied: ReadonlySet<number>;
  /** The starts of those among them that have nothing checked, and so give up their time. */
  leftOut: ReadonlySet<number>;
}

const edgesOf = ({ start, end }: Span): number[] => [start, end];

function checkedAt(marks: readonly Mark[], times: readonly number[]): readonly Mark[] {
  const held = new Set(times);
  return held.size === 0
    ? marks
    : marks.map((mark) => (held.has(mark.time) && !isChecked(mark) ? { ...mark, state: 'accepted' } : mark));
}

/** `keeping` has the starts of words that were not said, but are to keep their time. */
export function withAnswers(
  tiers: WordsAndPhones,
  words: readonly LabelledWord[],
  keeping: readonly number[],
): Answered {
  const { answers = [] } = tiers;
  const [confirmed, denied] = [confirmedWords(words, answers), deniedWords(words, answers)];
  const staying = denied.filter((word) => fixedTimes(word).length > 0 || keeping.includes(word.start));
  const startsOf = (some: readonly LabelledWord[]): Set<number> => new Set(some.map(({ start }) => start));
  return {
    tiers: {
      ...tiers,
      words: checkedAt(tiers.words, [...confirmed, ...staying].flatMap(edgesOf)),
      phones: checkedAt(
        tiers.phones,
        [...confirmed.map(soundOf), ...staying.flatMap(({ phones }) => phones)].flatMap(edgesOf),
      ),
    },
    denied: startsOf(denied),
    leftOut: startsOf(denied.filter((word) => !staying.includes(word))),
  };
}

/** The starts of the words whose time no neighbour took, since it holds other speech. A person has been asked about that place. */
export function leftOverSpeech(
  words: readonly LabelledWord[],
  doubts: readonly Doubt[],
  { leftOut }: Answered,
): number[] {
  const untranscribed = doubts.filter(({ reason }) => reason === 'untranscribed');
  return words
    .filter((word) => leftOut.has(word.start) && word.end - word.start > 2 * word.phones.length * UNHEARD_SECONDS)
    .filter((word) => untranscribed.some((doubt) => isMostlyWithin(doubt, word) || isMostlyWithin(word, doubt)))
    .map(({ start }) => start);
}

/** Where a run of slivers goes in a gap: beside the neighbour that it touched before, or else where it was. */
function startInGap(gap: Span, seconds: number, old: Span, [before, after]: (LabelledWord | undefined)[]): number {
  const latest = gap.end - seconds;
  if (before?.end === old.start) return gap.start;
  return after?.start === old.end ? latest : Math.min(latest, Math.max(gap.start, old.start));
}

/** Gives the words from `first` up to `end` a sliver of the gap between their neighbours, or else of a neighbour. */
function withSlivers(placed: readonly Placed[], words: readonly MatchedWord[], first: number, end: number): Placed[] {
  const phones = words
    .slice(first, end)
    .flatMap(({ word }, i) => word.pronunciations[0].phones.map((phone) => ({ phone, word: first + i })));
  const [before, after] = [words[first - 1]?.old, words[end]?.old];
  const next = placed.findLastIndex(({ word }) => word !== undefined && word < first) + 1;
  const isGap = next < placed.length && placed[next].word === undefined;
  const takesFromNext = isGap || next === 0 || (next < placed.length && !after?.fixedStart);
  const index = takesFromNext ? next : next - 1;
  const giver = placed[index];
  const seconds = Math.min(phones.length * UNHEARD_SECONDS, MOST_TAKEN_SHARE * (giver.end - giver.start));
  const old = { start: words[first].old?.start ?? giver.start, end: words[end - 1].old?.end ?? giver.end };
  const beside = takesFromNext ? giver.start : giver.end - seconds;
  const start = isGap ? startInGap(giver, seconds, old, [before, after]) : beside;
  const stop = start === giver.end - seconds ? giver.end : start + seconds;
  const edge = (i: number): number => (i === phones.length ? stop : start + (seconds * i) / phones.length);
  const parts = [
    { ...giver, end: start },
    ...phones.map((each, i) => ({ ...each, start: edge(i), end: edge(i + 1), confidence: 0 })),
    { ...giver, start: stop, confidence: 0 },
  ];
  return placed.toSpliced(index, 1, ...parts.filter((part) => part.end > part.start));
}

/** Puts back the words that were left out of the search, and marks all that were not said. */
export function withDeniedWords(
  found: readonly Placed[],
  words: readonly MatchedWord[],
  { denied, leftOut }: Answered,
): Placed[] {
  const isAmong = (starts: ReadonlySet<number>, word = -1): boolean =>
    starts.has(words[word]?.old?.start ?? Number.NaN);
  let placed = found;
  for (let first = 0, end = 0; first < words.length; first = end + 1) {
    for (end = first; isAmong(leftOut, end); ) end++;
    if (end > first) placed = withSlivers(placed, words, first, end);
  }
  return placed.map((item) => (isAmong(denied, item.word) ? { ...item, unsaid: true } : item));
}
