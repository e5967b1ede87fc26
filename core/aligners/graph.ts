import type { AlignmentSpan, ScriptPhone, ScriptWord } from './script.ts';

/** A phone, or a gap between words, that leads from one junction to another. */
export interface Arc {
  from: number;
  to: number;
  cost: number;
  /** For a gap, the word that comes next. */
  word: number;
  phone?: ScriptPhone;
  /** The IPA of the phone before it. */
  previous: string;
  /** A gap is a pause, or else speech that the script lacks. */
  stray: boolean;
}

/** Every way to say a run of words. Junctions are numbered in the order of speech. */
export interface Graph {
  /** In order of `from`. */
  arcs: Arc[];
  junctions: number;
  firstWord: number;
  /** The junction before each word, and after the last. */
  wordJunctions: number[];
}

/** An infinite cost rules a gap out. */
export interface GapCosts {
  pause: number;
  stray: number;
  variant: number;
}

/** The graph of the words from `firstWord` on, up to about `mostArcs` arcs. */
export function buildGraph(
  script: readonly ScriptWord[],
  firstWord: number,
  mostArcs: number,
  costs: GapCosts,
  { startsWithPhone, endsWithPhone }: Partial<AlignmentSpan> = {},
): Graph {
  const arcs: Arc[] = [];
  const wordJunctions: number[] = [];
  let junction = 0;
  for (let word = firstWord; ; word++) {
    const start = junction;
    wordJunctions.push(start);
    const gap = (cost: number, stray: boolean): Arc => ({
      from: start,
      to: start,
      word,
      phone: undefined,
      cost,
      previous: '',
      stray,
    });
    const atEnd = word === firstWord || word === script.length;
    const closed = (word === 0 && startsWithPhone) || (word === script.length && endsWithPhone);
    if (!closed && Number.isFinite(costs.pause)) arcs.push(gap(atEnd ? 0 : costs.pause, false));
    if (!closed && Number.isFinite(costs.stray)) arcs.push(gap(costs.stray, true));
    if (word === script.length || arcs.length >= mostArcs) break;
    const { pronunciations } = script[word];
    const end = start + 1 + pronunciations.reduce((sum, { phones }) => sum + phones.length - 1, 0);
    const before = script[word - 1]?.pronunciations[0].phones.at(-1)?.ipa ?? '';
    for (const { phones, cost } of pronunciations) {
      for (const [index, phone] of phones.entries()) {
        const from = index === 0 ? start : junction;
        const to = index === phones.length - 1 ? end : ++junction;
        arcs.push({
          from,
          to,
          word,
          phone,
          cost: index === 0 ? costs.variant * cost : 0,
          previous: phones[index - 1]?.ipa ?? before,
          stray: false,
        });
      }
    }
    junction = end;
  }
  return { arcs: arcs.sort((a, b) => a.from - b.from), junctions: junction + 1, firstWord, wordJunctions };
}
