import type { PronouncedPhone, PronouncedWord } from '../transcript.ts';
import type { PathStep } from './viterbi.ts';

/** A phone or a gap with its rough place, in frames. A phone that the search passed over has no length. */
export interface Rough {
  start: number;
  end: number;
  phone?: PronouncedPhone;
  word?: number;
  /** A gap that holds sound which the transcript lacks. */
  garbage?: boolean;
  /** A phone of a word that the search left out. */
  unsaid?: boolean;
  /** By how many nats a phone explains its frames better than the garbage model, where the aligner knows. */
  gain?: number;
  /** How many optional phones beside it, in its word, were not heard and are left out. */
  lacking?: number;
}

/** The phones of the words from `first` up to `end`, as left out at a frame. */
export function unsaidWords(transcript: readonly PronouncedWord[], first: number, end: number, frame: number): Rough[] {
  return transcript
    .slice(first, end)
    .flatMap(({ pronunciations }, i) =>
      pronunciations[0].phones.map((phone) => ({ start: frame, end: frame, phone, word: first + i, unsaid: true })),
    );
}

/** The steps of a path, with the phones that it passed over put back into their words, unless they are optional. */
export function roughOf(steps: readonly (PathStep & Pick<Rough, 'gain'>)[]): Rough[] {
  return steps.flatMap(({ arc, start, end, gain }, at): Rough[] => {
    const { phone, phones, index, word, garbage } = arc;
    if (!phone) return [{ start, end, garbage }];
    const neighbour = (step?: PathStep): number | undefined =>
      step?.arc.phone && step.arc.word === word ? step.arc.index : undefined;
    const before = phones.slice((neighbour(steps[at - 1]) ?? -1) + 1, index);
    const after = neighbour(steps[at + 1]) === undefined ? phones.slice(index + 1) : [];
    const putBack = (elided: readonly PronouncedPhone[], frame: number): Rough[] =>
      elided.filter(({ optional }) => !optional).map((one) => ({ start: frame, end: frame, phone: one, word }));
    const lacking = [...before, ...after].filter(({ optional }) => optional).length;
    return [
      ...putBack(before, start),
      { start, end, phone, word, gain, ...(lacking > 0 && { lacking }) },
      ...putBack(after, end),
    ];
  });
}

/** The steps of a path with every word from `firstWord` up to `endWord`: those that it left out come where it did so. */
export function withEveryWord(
  steps: readonly PathStep[],
  transcript: readonly PronouncedWord[],
  firstWord: number,
  endWord: number,
): Rough[] {
  const runs: Rough[][] = [];
  let due = firstWord;
  for (let first = 0, end = 0; first < steps.length; first = end) {
    const { word } = steps[first].arc;
    while (steps[end]?.arc.word === word) end++;
    runs.push(unsaidWords(transcript, due, word, steps[first].start), roughOf(steps.slice(first, end)));
    due = steps[end - 1].arc.phone ? word + 1 : word;
  }
  return [...runs.flat(), ...unsaidWords(transcript, due, endWord, steps.at(-1)?.end ?? 0)];
}
