import type { AnnotationTier, Interval } from '../annotation/annotation.ts';
import { quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';

export interface Line {
  text: string;
  /** "line 3", for messages. */
  place: string;
}

/** The lines that are not blank. */
export function* linesOf(text: string, reading?: Reading): Generator<Line> {
  let count = 0;
  for (let from = 0, number = 1; from < text.length; number++) {
    const next = text.indexOf('\n', from);
    const line = text.slice(from, next < 0 ? undefined : next);
    from += line.length + 1;
    if (line.trim() === '') continue;
    if (reading && ++count > LIMITS.items)
      throw reading.refusal(`line ${number}`, `the limit is ${LIMITS.items} items. Split the file.`);
    yield { text: line, place: `line ${number}` };
  }
}

/** Up to `count` words from the start of a line, and the rest of it without the spaces around. */
export function splitWords(line: string, count: number): [words: string[], rest: string] {
  const words: string[] = [];
  let rest = line.trim();
  while (words.length < count && rest !== '') {
    const end = rest.search(/\s|$/);
    words.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [words, rest];
}

/** With a decimal point or comma, or as hours, minutes and seconds; NaN for anything else. */
export function parseTime(text = ''): number {
  const plain = text.trim().normalize('NFKC').replace(',', '.').replace('\u2212', '-');
  if (plain.length > 64) return Number.NaN;
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain)) return Number(plain) + 0;
  // Teams writes no leading zeros.
  if (!/^(\d+:\d+:\d\d?|\d+:\d\d|\d+:\d(?=\.))(\.\d+)?$/.test(plain)) return Number.NaN;
  return Number(
    plain
      .split(':')
      .reduce((total, part) => 60 * total + Number(part), 0)
      .toFixed(9),
  );
}

export function timeAt(text: string | undefined, place: string, reading: Reading): number {
  const time = parseTime(text);
  if (Number.isFinite(time)) return time;
  throw reading.refusal(
    place,
    text?.trim() ? `${quoted(text)} is not a time. Correct it.` : 'a time is missing. Add it.',
  );
}

/** The interval between two times that are counted in `perSecond` units. */
export function intervalAt(
  times: (string | undefined)[],
  perSecond: number,
  text: string,
  place: string,
  reading: Reading,
): Interval {
  const [start, end] = [0, 1].map((i) => timeAt(times[i], place, reading));
  if (end < start) throw reading.refusal(place, `the end ${end} is before the start ${start}. Correct one of the two.`);
  return { start: start / perSecond, end: end / perSecond, text };
}

/** For formats in which a label with no length is a point. */
export function intervalsAndPoints(name: string, items: Interval[]): AnnotationTier[] {
  const intervals = items.filter(({ start, end }) => end > start);
  const points = items.filter(({ start, end }) => end === start).map(({ start, text }) => ({ time: start, text }));
  if (points.length === 0) return [{ name, kind: 'interval', items }];
  if (intervals.length === 0) return [{ name, kind: 'point', items: points }];
  return [
    { name, kind: 'interval', items: intervals },
    { name: `${name} (points)`.trimStart(), kind: 'point', items: points },
  ];
}

/** Every digit that a time needs, with no exponent, which many readers of label files refuse. */
export function decimal(seconds: number): string {
  const [digits, exponent] = String(Math.abs(seconds)).split('e-');
  const plain = exponent ? `0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}` : digits;
  const [whole, fraction = ''] = plain.split('.');
  return `${seconds < 0 ? '-' : ''}${whole}.${fraction.padEnd(6, '0')}`;
}

/** As in `00:01:02.500`. */
export function clockOf(milliseconds: number, separator: string): string {
  const [hours, minutes, seconds] = [
    milliseconds / 3_600_000,
    (milliseconds / 60_000) % 60,
    (milliseconds / 1000) % 60,
  ].map((part) => String(Math.floor(part)).padStart(2, '0'));
  return `${hours}:${minutes}:${seconds}${separator}${String(milliseconds % 1000).padStart(3, '0')}`;
}
