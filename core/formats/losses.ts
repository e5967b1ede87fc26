import type { Annotation, AnnotationTier, Interval, IntervalTier } from '../annotation/annotation.ts';
import { quoted, type ReadHints } from './draft.ts';

/** The document that an annotation was read from. */
export interface Source {
  name: string;
  text: string;
  /** Those that it was read with. */
  hints?: ReadHints;
  /** Whether it is the file that is written. */
  isReplaced?: boolean;
  /** How its file begins and ends its lines, which is kept. */
  form?: { byteOrderMark: boolean; lineEnd: string };
  /** Gives a relative link of the document as it is seen from the file that is written. */
  relink?(link: string): string;
}

export interface WriteHints {
  /** Changes are written into this, if it is of the format that is written. */
  source?: Source;
  /** Of the recording, for formats that count in samples. */
  sampleRate?: number;
  /** Of the recording, without its extension, for formats that name it. */
  name?: string;
  /** The recording, for formats that link it: whole, and as seen from the file. */
  media?: { url: string; relativeUrl: string };
}

const listed = (tiers: AnnotationTier[]): string => tiers.map((tier) => quoted(tier.name)).join(', ');

/** Fits an annotation to what a format can hold, and notes each thing that is lost. */
export class Fitting {
  /** What the user should know, although every tier, time and label is kept. */
  readonly remarks: string[] = [];
  /** Set once the tiers have been written into the document that they came from. */
  isInSource = false;
  readonly #title: string;
  readonly #losses = new Map<string, string>();

  constructor(title: string) {
    this.#title = title;
  }

  get losses(): string[] {
    return [...this.#losses.values()];
  }

  /** Each limit of the format is told once, with its first example. */
  lose(limit: string, outcome: string): void {
    if (!this.#losses.has(limit)) this.#losses.set(limit, `${this.#title} cannot hold ${limit}: ${outcome}.`);
  }

  intervalTiers({ tiers }: Annotation): IntervalTier[] {
    const points = tiers.filter((tier) => tier.kind === 'point');
    if (points.length > 0) this.lose('point tiers', `${listed(points)} will be left out`);
    return tiers.filter((tier) => tier.kind === 'interval');
  }

  /** The items of the interval tier named like `wanted`, or else of the first. */
  oneTier(annotation: Annotation, wanted: RegExp = /phon/i): Interval[] {
    const tiers = this.intervalTiers(annotation);
    const tier = tiers.find(({ name }) => wanted.test(name)) ?? tiers[0];
    const others = tiers.filter((other) => other !== tier);
    if (others.length > 0)
      this.lose('more than one tier', `${quoted(tier.name)} is written, and ${listed(others)} will be left out`);
    else if (tier?.name) this.lose('tier names', `the name ${quoted(tier.name)} will be left out`);
    return tier?.items ?? [];
  }

  distinctNames(tiers: readonly { name: string }[], blank = '', inUse: readonly string[] = []): string[] {
    const taken = new Set(inUse);
    return tiers.map(({ name }) => {
      const plain = this.oneLine(name).normalize('NFC') || blank;
      let distinct = plain;
      for (let n = 2; taken.has(distinct); n++) distinct = `${plain} ${n}`.trimStart();
      if (distinct !== name) this.lose('blank or repeated tier names', `${quoted(name)} becomes ${quoted(distinct)}`);
      taken.add(distinct);
      return distinct;
    });
  }

  oneLine(text: string): string {
    const flat = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
    if (flat !== text)
      this.lose('line breaks, tabs or outer spaces in labels', `${quoted(text)} becomes ${quoted(flat)}`);
    return flat;
  }

  /** For formats that begin at zero. */
  fromZero(items: Interval[]): Interval[] {
    if (items[0]?.start < 0) this.lose('times before zero', `all from ${items[0].start} to 0 s will be cut off`);
    return items.filter(({ end }) => end > 0).map((item) => ({ ...item, start: Math.max(0, item.start) }));
  }

  /** With times as whole numbers of `perSecond` units. */
  inUnits(items: Interval[], perSecond: number, unit: string): Interval[] {
    return this.fromZero(items).flatMap(({ start, end, text }) => {
      const [from, to] = [start, end].map((time) => Math.round(time * perSecond));
      if (from === to) this.lose(`intervals shorter than ${unit}`, `${quoted(text)} at ${start} s will be left out`);
      else if (Math.max(Math.abs(from / perSecond - start), Math.abs(to / perSecond - end)) > 1e-12)
        this.lose(`times finer than ${unit}`, 'they will be rounded');
      return from === to ? [] : [{ start: from, end: to, text }];
    });
  }

  /** For formats in which a pause is a gap. A blank interval stays where a gap would lose a boundary. */
  withoutPauses(items: Interval[]): Interval[] {
    const isPause = (i: number): boolean =>
      items.length > 1 && items[i].text === '' && items[i - 1]?.text !== '' && items[i + 1]?.text !== '';
    if (isPause(items.length - 1)) this.lose('the length of the recording', 'the tier will end with its last label');
    return items.filter((_, i) => !isPause(i));
  }
}
