import type { Interval } from './annotation.ts';
import { COINCIDE_SECONDS } from './boundary-edits.ts';
import { isFixed } from './checked.ts';
import { closes, isSameSound, stopOfClosure, withStopsWhole } from './closures.ts';
import { nearestIndex } from './find.ts';
import type { Mark } from './tier.ts';
import type { TierDoubt } from './tier-doubt.ts';

/** An interval of a tier, with what a person has settled of it. */
export interface Segment extends Interval {
  typed: boolean;
  fixedStart: boolean;
  fixedEnd: boolean;
  unsaid?: boolean;
}

export interface LabelledWord extends Segment {
  /** Empty where none of them has a label yet. */
  phones: Segment[];
}

/** The marks of a speaker's two tiers, either of which may be empty, and the time at which they end. */
export interface WordsAndPhones {
  words: readonly Mark[];
  phones: readonly Mark[];
  end: number;
  /** The doubts in them that a person has answered. */
  answers?: readonly TierDoubt[];
}

export function segmentsOf(marks: readonly Mark[], end: number): Segment[] {
  return marks.map(({ time, text, typed, unsaid }, i) => ({
    unsaid,
    start: time,
    end: marks[i + 1]?.time ?? end,
    text,
    typed,
    fixedStart: typed || isFixed(marks, i),
    fixedEnd: typed || isFixed(marks, i + 1),
  }));
}

const isLabelled = ({ text, typed }: Segment): boolean => text !== '' || typed;

/** For each word boundary, the index of its phone boundary, although a person may have moved one without the other. */
function phoneEdges({ words, phones }: WordsAndPhones): number[] {
  const byProposal = new Map(
    phones.flatMap(({ proposedTime }, i) => (proposedTime === null ? [] : [[proposedTime, i]])),
  );
  const edgeOf = ({ time, proposedTime, state }: Mark): number => {
    const nearest = nearestIndex(phones, time);
    if (nearest < 0 || Math.abs(phones[nearest].time - time) <= COINCIDE_SECONDS) return nearest;
    const other = nearest + Math.sign(time - phones[nearest].time);
    const moved = state === 'manual' ? undefined : [nearest, other].find((i) => i > 0 && phones[i]?.state === 'manual');
    return byProposal.get(proposedTime ?? time) ?? byProposal.get(time) ?? moved ?? nearest;
  };
  const edges: number[] = [];
  for (const word of words) edges.push(Math.max(edges.at(-1) ?? 0, edgeOf(word)));
  return [...edges, phones.length];
}

/** The words of the tiers, each with the phones under it. A label that a person cleared counts as a word. */
export function labelledWords(tiers: WordsAndPhones): LabelledWord[] {
  const phones = segmentsOf(tiers.phones, tiers.end);
  const edges = phoneEdges(tiers);
  return segmentsOf(tiers.words, tiers.end).flatMap((word, i) => {
    const own = phones.slice(edges[i], edges[i + 1]);
    return isLabelled(word) ? [{ ...word, phones: own.some(isLabelled) ? own : [] }] : [];
  });
}

/** Whether the word's phones are one of these pronunciations, with its stops split or whole. */
export function isPronounced({ phones }: LabelledWord, pronunciations: readonly (readonly string[])[]): boolean {
  const broad = (labels: readonly string[]): string[] => withStopsWhole(labels.filter(Boolean).join(' ').split(' '));
  const own = broad(phones.map(({ text }) => text));
  return pronunciations
    .map(broad)
    .some((labels) => labels.length === own.length && labels.every((label, i) => isSameSound(label, own[i])));
}

/** Where each phone counts as a word: a split stop as one word of two phones, and an unreleased one under its plain name. */
export function withStopsAsWords(phones: readonly LabelledWord[]): LabelledWord[] {
  const isClosed = (i: number): boolean =>
    phones[i - 1]?.end === phones[i]?.start && closes(phones[i - 1].text, phones[i].text);
  return phones.flatMap((phone, i) => {
    if (isClosed(i + 1)) return [];
    if (!isClosed(i)) return [phone.typed ? phone : { ...phone, text: stopOfClosure(phone.text) ?? phone.text }];
    const { start, fixedStart, phones: closure } = phones[i - 1];
    return [{ ...phone, start, fixedStart, phones: [...closure, ...phone.phones] }];
  });
}

/** Whether a person typed this word over another, whose phones are still under it. */
export function isRetyped(word: LabelledWord, pronunciations: readonly (readonly string[])[]): boolean {
  return (
    word.typed &&
    word.phones.length > 0 &&
    !word.phones.some(({ typed }) => typed) &&
    !isPronounced(word, pronunciations)
  );
}

/** The times of a word and of its phones that are fixed. */
export function fixedTimes(word: LabelledWord): number[] {
  return [word, ...word.phones].flatMap(({ start, end, fixedStart, fixedEnd }) => [
    ...(fixedStart ? [start] : []),
    ...(fixedEnd ? [end] : []),
  ]);
}
