import { InputError } from '../errors.ts';
import type { Span } from './tier.ts';

const TIME = /^([+-]?)\s*((?:\d+:){0,2})(\d+(?:[.,]\d*)?|[.,]\d+)\s*(m?s)?$/i;

/** Reads `12.5`, `1:02.5` or `250 ms`. With a sign, it counts from `from`. */
export function readTime(text: string, from: number): number {
  const [, sign, clock, number, unit] = TIME.exec(text.trim().replace('−', '-')) ?? [];
  if (number === undefined) throw new InputError(`“${text.trim()}” is not a time. Write it as 12.5, 1:02.5 or +10 ms.`);
  const whole = clock.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
  const seconds = whole + Number(number.replace(',', '.')) / (unit?.toLowerCase() === 'ms' ? 1000 : 1);
  return Number((sign === '' ? seconds : from + Number(`${sign}1`) * seconds).toFixed(9));
}

/** Reads a time, or two with a dash or "to" between, which have to lie within `extent`. */
export function readSpan(text: string, from: number, extent: Span): Span {
  const [, first = text, second] = /^(.*?[\d.,s])\s*(?:[-–]|to)\s*(.+)$/i.exec(text.trim()) ?? [];
  const start = readTime(first, from);
  const end = second === undefined ? start : readTime(second, start);
  const outside = [start, end].find((time) => time < extent.start || time > extent.end);
  if (outside !== undefined)
    throw new InputError(
      `${outside} s is outside the recording, which runs from ${extent.start} to ${Number(extent.end.toFixed(4))} s.`,
    );
  return { start: Math.min(start, end), end: Math.max(start, end) };
}
