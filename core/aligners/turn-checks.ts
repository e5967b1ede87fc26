// A text of turns is aligned as one, around the work that people have done in all of its speakers' tiers.

import type { Interval } from '../annotation/annotation.ts';
import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { isChecked, liesBetweenSameLabels } from '../annotation/checked.ts';
import { wordsWithin } from '../annotation/find.ts';
import type { LabelledWord, Segment, WordsAndPhones } from '../annotation/labelled-words.ts';
import { labelledWords, segmentsOf } from '../annotation/labelled-words.ts';
import type { Mark, Span } from '../annotation/tier.ts';
import { middleOf, newMark } from '../annotation/tier.ts';
import { withTypedWords } from '../corpus/utterance-text.ts';
import { soundOf } from './anchors.ts';

/** A turn that is found again within this of where it was is the same turn. */
const SAME_TURN_SECONDS = 1.5;

function marksOf(segments: readonly Segment[], end: number): Mark[] {
  const marks = [newMark(0, 'proposed')];
  const add = (time: number, isFixed: boolean, more: Partial<Mark>): void => {
    const last = marks[marks.length - 1];
    const isShared = time - last.time <= COINCIDE_SECONDS;
    const state = isFixed || (isShared && isChecked(last)) ? 'accepted' : 'proposed';
    marks.splice(isShared ? -1 : marks.length, 1, newMark(isShared ? last.time : time, state, more));
  };
  for (const { start, end: stop, text, unsaid, fixedStart, fixedEnd } of segments) {
    add(start, fixedStart, { text, unsaid: unsaid || undefined });
    if (stop < end) add(stop, fixedEnd, {});
  }
  return marks;
}

/**
 * Several speakers' tiers as one speaker's. Of words that overlap, the first stays. A typed label counts only as checked,
 * so that the text keeps its number of words.
 */
export function mergedTiers(all: readonly WordsAndPhones[]): WordsAndPhones | undefined {
  const answers = all.flatMap((tiers) => tiers.answers ?? []);
  if (answers.length === 0 && !all.some(hasCheckedWork)) return undefined;
  const words: LabelledWord[] = [];
  let reached = 0;
  for (const word of all.flatMap(labelledWords).sort((a, b) => a.start - b.start)) {
    const sound = soundOf(word);
    if (word.text === '' || Math.min(word.start, sound.start) < reached - COINCIDE_SECONDS) continue;
    words.push(word);
    reached = Math.max(word.end, sound.end);
  }
  const { end } = all[0];
  return {
    words: marksOf(words, end),
    phones: marksOf(
      words.flatMap(({ phones }) => phones),
      end,
    ),
    end,
    answers,
  };
}

export function hasCheckedWork({ words, phones }: WordsAndPhones): boolean {
  return [words, phones].some((marks) => marks.some((mark, i) => mark.typed || (i > 0 && isChecked(mark))));
}

/** Whether an alignment has each checked boundary of the tiers between its labels, and they have no typed label. */
export function keepsChecks(tiers: WordsAndPhones, aligned: Record<'words' | 'phones', readonly Interval[]>): boolean {
  return (['words', 'phones'] as const).every((level) => {
    const marks = tiers[level];
    const starts = aligned[level].map(({ start, text }) => ({ time: start, text }));
    return marks.every(
      (mark, i) =>
        !mark.typed && (i === 0 || !isChecked(mark) || liesBetweenSameLabels({ kind: 'interval', marks }, i, starts)),
    );
  });
}

/** For each turn, the edges of it that a person has checked in the speaker's tier of utterances, if its text is the same. */
export function checkedEdges(
  turns: readonly Interval[],
  marks: readonly Mark[],
  { words, end }: WordsAndPhones,
): Partial<Span>[] {
  const edges: Partial<Span>[] = turns.map(() => ({}));
  const said = segmentsOf(words, end);
  for (const old of segmentsOf(marks, end).filter(
    ({ text, fixedStart, fixedEnd }) => text !== '' && (fixedStart || fixedEnd),
  )) {
    const distance = (i: number): number => Math.abs(middleOf(turns[i]) - middleOf(old));
    const [index] = [...turns.keys()]
      .filter((i) => turns[i].start < old.end + SAME_TURN_SECONDS && turns[i].end > old.start - SAME_TURN_SECONDS)
      .filter((i) => withTypedWords(turns[i].text, wordsWithin(said, old)) === old.text)
      .sort((a, b) => distance(a) - distance(b));
    if (index !== undefined)
      edges[index] = { start: old.fixedStart ? old.start : undefined, end: old.fixedEnd ? old.end : undefined };
  }
  return edges;
}

/** The turns with those edges, each giving way to a neighbour's. */
export function withCheckedEdges(turns: readonly Interval[], edges: readonly Partial<Span>[]): Interval[] {
  return turns.map((turn, i) => {
    const start = edges[i]?.start ?? Math.max(turn.start, edges[i - 1]?.end ?? turn.start);
    const end = edges[i]?.end ?? Math.min(turn.end, edges[i + 1]?.start ?? turn.end);
    return end > start ? { ...turn, start, end } : turn;
  });
}
