import type { Annotation, Interval } from '../annotation/annotation.ts';
import type { Draft, Reading } from './draft.ts';
import { decimal, intervalAt, intervalsAndPoints, linesOf, parseTime, splitWords } from './lines.ts';
import type { Fitting } from './losses.ts';

/** `start end label`, in seconds. A line that starts with a backslash gives the frequencies of the label before it. */
export function readAudacity(text: string, reading: Reading): Draft {
  const items: Interval[] = [];
  for (const { text: line, place } of linesOf(text, reading)) {
    const [times, label] = splitWords(line, 2);
    if (times[0] === '\\') reading.warn(place, 'the frequency range of the label was not read.', 'frequencies');
    else if (items.length === 0 && /^\s*#|^[^\t]*\t*$/.test(line) && Number.isNaN(parseTime(times[0])))
      reading.warn(place, 'this line has no times, and was taken for a title.', 'title');
    else items.push(intervalAt(times, 1, label, place, reading));
  }
  return { tiers: intervalsAndPoints('', items) };
}

export function writeAudacity(annotation: Annotation, fitting: Fitting): string {
  const [first, ...others] = annotation.tiers;
  const items =
    first?.kind === 'point' && others.length === 0
      ? first.items.map(({ time, text }) => ({ start: time, end: time, text }))
      : fitting.withoutPauses(fitting.oneTier(annotation));
  return items.map(({ start, end, text }) => `${decimal(start)}\t${decimal(end)}\t${fitting.oneLine(text)}\n`).join('');
}
