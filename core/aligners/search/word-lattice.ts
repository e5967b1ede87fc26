import type { AlignmentSpan, PronouncedPhone, PronouncedWord } from '../transcript.ts';

/** A phone of a word, a pause within it, or a gap before it. */
export interface Arc {
  /** The index of its word; after the last word, the length of the transcript. */
  word: number;
  /** Absent in a gap. */
  phone?: PronouncedPhone;
  /** The phones of its pronunciation, and its place among them. A pause within a word has that of the phone before it. */
  phones: readonly PronouncedPhone[];
  index: number;
  /** How many arcs apart those phones are: two where a pause may come between them. */
  stride: number;
  /** The IPA of the phone before it. */
  previous: string;
  /** A gap is a pause, or else sound that the transcript lacks. */
  garbage: boolean;
  /** Garbage of any length, which is dearer to begin and cheaper to go on with. */
  long: boolean;
  /** Of entering its gap or its pronunciation. */
  cost: number;
}

/** A pause within a word is one of its phones, which no pronunciation lists. */
export const INNER_PAUSE: PronouncedPhone = { label: '', ipa: '' };

/** It is dearer than one between words, since it could also part a faint consonant from its vowel. */
const INNER_PAUSE_FACTOR = 2;

/** In nats. An infinite cost rules the thing out. */
export interface LatticeCosts {
  pause: number;
  garbage: number;
  longGarbage: number;
  /** Taken off the cost of a gap where the transcript has punctuation. Garbage there may be long at no more cost. */
  punctuation: number;
  /** Scales the costs of pronunciations. */
  variant: number;
}

/** The gaps that may come before a word, then the phones of each of its pronunciations. */
export function wordLattice(
  transcript: readonly PronouncedWord[],
  word: number,
  costs: LatticeCosts,
  { startsWithPhone, endsWithPhone }: Pick<AlignmentSpan, 'startsWithPhone' | 'endsWithPhone'>,
): Arc[] {
  const arcs: Arc[] = [];
  const [first, last] = [word === 0, word === transcript.length];
  const betweenPhrases = first || last || transcript[word].afterPunctuation;
  const relief = betweenPhrases ? costs.punctuation : 0;
  const addGap = (cost: number, garbage: boolean, long = false): void => {
    arcs.push({ word, phone: undefined, phones: [], index: 0, stride: 1, previous: '', garbage, long, cost });
  };
  if (!(first && startsWithPhone) && !(last && endsWithPhone) && !transcript[word]?.joined) {
    if (Number.isFinite(costs.pause)) addGap(first || last ? 0 : costs.pause - relief, false);
    if (Number.isFinite(costs.garbage)) addGap(costs.garbage - relief, true, betweenPhrases);
    if (Number.isFinite(costs.longGarbage) && !betweenPhrases) addGap(costs.longGarbage, true, true);
  }
  const before = transcript[word - 1]?.pronunciations[0].phones.at(-1)?.ipa ?? '';
  const stride = transcript[word]?.holdsPauses && Number.isFinite(costs.pause) ? 2 : 1;
  for (const { phones, cost } of transcript[word]?.pronunciations ?? []) {
    for (const [index, phone] of phones.entries()) {
      const previous = phones[index - 1]?.ipa ?? before;
      const arc = {
        word,
        phone,
        phones,
        index,
        stride,
        previous,
        garbage: false,
        long: false,
        cost: costs.variant * cost,
      };
      if (stride > 1 && index > 0)
        arcs.push({ ...arc, phone: INNER_PAUSE, index: index - 1, cost: INNER_PAUSE_FACTOR * costs.pause });
      arcs.push(arc);
    }
  }
  return arcs;
}
