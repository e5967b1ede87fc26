import { count } from '../count.ts';
import type { Annotation, AnnotationTier, Interval, IntervalTier } from './annotation.ts';
import { indexAt, spanIndexAt } from './find.ts';
import { speakerOfTier, tierOfSpeaker } from './speaker-tiers.ts';
import { type Grid, type Mark, middleOf, type Span, spanOf } from './tier.ts';

/** In a file, words that were not said are repeated in a tier of this name, or `SPEAKER - unsaid`. */
const UNSAID_TIER = 'unsaid';

export function withUnsaid({ unsaid: _, ...mark }: Mark, isUnsaid: boolean): Mark {
  return isUnsaid ? { ...mark, unsaid: true } : mark;
}

export function isUnsaidTier({ name }: Pick<AnnotationTier, 'name'>): boolean {
  return name === tierOfSpeaker(speakerOfTier(name), UNSAID_TIER);
}

const lengthOf = ({ start, end }: Span): number => end - start;

function itemAt<Item extends Span>(items: readonly Item[], time: number): Item | undefined {
  const item = items[spanIndexAt(items, time)];
  return item && time < item.end ? item : undefined;
}

/** The words of a recording that were not said. All that lies within one, in the same speaker's tiers, was not said either. */
export class UnsaidWords {
  readonly #bySpeaker = new Map<string, Interval[]>();

  constructor(words: readonly (Interval & { tier: string })[]) {
    for (const { tier, ...word } of words.toSorted((a, b) => a.start - b.start)) {
      const own = this.#bySpeaker.get(speakerOfTier(tier)) ?? [];
      // A copy of a tier marks the same words again.
      if (word.start >= (own.at(-1)?.end ?? Number.NEGATIVE_INFINITY)) own.push(word);
      this.#bySpeaker.set(speakerOfTier(tier), own);
    }
  }

  static of(grid: Grid): UnsaidWords {
    const own = grid.tiers.filter(({ kind, labeller }) => kind === 'interval' && labeller === null);
    return new UnsaidWords(
      own.flatMap((tier) =>
        tier.marks
          .filter(({ unsaid, text }) => unsaid && text !== '')
          .map(({ time, text }) => ({ ...spanOf(grid, tier, indexAt(tier.marks, time)), text, tier: tier.name })),
      ),
    );
  }

  /** Those that bear on a tier, in time order. */
  in(tier: string): readonly Interval[] {
    return this.#bySpeaker.get(speakerOfTier(tier)) ?? [];
  }

  /** A test of a tier's intervals. One that is far longer than the word, such as its utterance, was said. */
  testFor(tier: string): (interval: Span) => boolean {
    const words = this.in(tier);
    return (interval) => {
      const word = itemAt(words, middleOf(interval));
      return word !== undefined && lengthOf(interval) <= 2 * lengthOf(word);
    };
  }

  /** The tiers that mark them in a file: one for each speaker who has any. */
  tiers({ start, end }: Span): IntervalTier[] {
    const blank = (from: number, to: number): Interval[] => (to > from ? [{ start: from, end: to, text: '' }] : []);
    return [...this.#bySpeaker].map(([speaker, words]) => ({
      name: tierOfSpeaker(speaker, UNSAID_TIER),
      kind: 'interval',
      items: [
        ...words.flatMap((word, i) => [...blank(words[i - 1]?.end ?? start, word.start), word]),
        ...blank(words[words.length - 1].end, end),
      ],
    }));
  }
}

export interface MarkedAnnotation {
  /** Less the tiers that do nothing but mark words. */
  tiers: AnnotationTier[];
  /** The very intervals of `tiers` that are marked. */
  marked: Set<Interval>;
  unsaid: UnsaidWords;
}

/** Finds the words that a file's `unsaid` tiers repeat. A tier of that name with other labels in it is the user's own. */
export function readUnsaid({ tiers }: Annotation): MarkedAnnotation {
  const all = tiers.filter((tier) => tier.kind === 'interval');
  const found: { tier: string; word: Interval }[] = [];
  const spent = new Set<AnnotationTier>();
  for (const marker of all.filter(isUnsaidTier)) {
    const others = all.filter((tier) => !isUnsaidTier(tier) && speakerOfTier(tier.name) === speakerOfTier(marker.name));
    const labels = marker.items.filter(({ text }) => text !== '');
    const before = found.length;
    for (const label of labels) {
      const misfit = ({ word }: (typeof found)[number]): number => Math.abs(lengthOf(word) - lengthOf(label));
      const same = others.flatMap(({ name, items }) => {
        const word = itemAt(items, middleOf(label));
        return word?.text === label.text ? [{ tier: name, word }] : [];
      });
      found.push(...same.sort((a, b) => misfit(a) - misfit(b)).slice(0, 1));
    }
    if (labels.length > 0 && found.length - before === labels.length) spent.add(marker);
  }
  return {
    tiers: tiers.filter((tier) => !spent.has(tier)),
    marked: new Set(found.map(({ word }) => word)),
    unsaid: new UnsaidWords(found.map(({ tier, word }) => ({ ...word, tier }))),
  };
}

/** Says how many intervals were left out; blank if none was. */
export function leftOutAsUnsaid(intervals: number): string {
  return intervals > 0 ? `Left out ${count(intervals, 'interval')} of words marked as not said.` : '';
}
