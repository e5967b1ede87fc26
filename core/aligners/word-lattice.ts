import type { AlignmentSpan, ScriptPhone, ScriptWord } from './script.ts';

/** A phone of a word, or a gap before it. */
export interface Arc {
  /** The index of its word; after the last word, the length of the script. */
  word: number;
  /** Absent in a gap. */
  phone?: ScriptPhone;
  /** The phones of its pronunciation, and its place among them. */
  phones: readonly ScriptPhone[];
  index: number;
  /** The IPA of the phone before it. */
  previous: string;
  /** A gap is a pause, or else sound that the script lacks. */
  stray: boolean;
  /** Stray sound of any length, which is dearer to begin and cheaper to go on with. */
  long: boolean;
  /** Of entering its gap or its pronunciation. */
  cost: number;
}

/** In nats. An infinite cost rules the thing out. */
export interface LatticeCosts {
  pause: number;
  stray: number;
  longStray: number;
  /** Taken off the cost of a gap where the transcript has punctuation. Stray sound there may be long at no more cost. */
  punctuation: number;
  /** Scales the costs of pronunciations. */
  variant: number;
}

/** The gaps that may come before a word, then the phones of each of its pronunciations. */
export function wordLattice(
  script: readonly ScriptWord[],
  word: number,
  costs: LatticeCosts,
  { startsWithPhone, endsWithPhone }: Pick<AlignmentSpan, 'startsWithPhone' | 'endsWithPhone'>,
): Arc[] {
  const arcs: Arc[] = [];
  const [first, last] = [word === 0, word === script.length];
  const betweenPhrases = first || last || script[word].afterPunctuation;
  const relief = betweenPhrases ? costs.punctuation : 0;
  const addGap = (cost: number, stray: boolean, long = false): void => {
    arcs.push({ word, phone: undefined, phones: [], index: 0, previous: '', stray, long, cost });
  };
  if (!(first && startsWithPhone) && !(last && endsWithPhone)) {
    if (Number.isFinite(costs.pause)) addGap(first || last ? 0 : costs.pause - relief, false);
    if (Number.isFinite(costs.stray)) addGap(costs.stray - relief, true, betweenPhrases);
    if (Number.isFinite(costs.longStray) && !betweenPhrases) addGap(costs.longStray, true, true);
  }
  const before = script[word - 1]?.pronunciations[0].phones.at(-1)?.ipa ?? '';
  for (const { phones, cost } of script[word]?.pronunciations ?? []) {
    for (const [index, phone] of phones.entries()) {
      const previous = phones[index - 1]?.ipa ?? before;
      arcs.push({ word, phone, phones, index, previous, stray: false, long: false, cost: costs.variant * cost });
    }
  }
  return arcs;
}
