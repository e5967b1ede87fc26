import type { Annotation, Interval } from '../annotation/annotation.ts';
import type { Draft, Reading } from './draft.ts';
import { decimal, linesOf, splitWords, timeAt } from './lines.ts';
import type { Fitting, WriteHints } from './losses.ts';

const COLOUR = 121;

/** A header that ends with `#`, then `end colour label`. Each label starts where the one before it ends. */
export function readEsps(text: string, reading: Reading): Draft {
  const items: Interval[] = [];
  let inHeader = true;
  for (const { text: line, place } of linesOf(text, reading)) {
    if (inHeader) {
      inHeader = line.trim() !== '#';
      continue;
    }
    const [[time], rest] = splitWords(line, 1);
    const [start, end] = [items.at(-1)?.end ?? 0, timeAt(time, place, reading)];
    if (end < start)
      throw reading.refusal(
        place,
        `the label ends at ${end} s, before the last one did at ${start} s. Correct one of the two.`,
      );
    items.push({ start, end, text: rest.replace(/^-?\d+(\s+|$)/, '') });
  }
  return { tiers: [{ name: '', kind: 'interval', items }] };
}

export function writeEsps(annotation: Annotation, fitting: Fitting, { name = 'unknown' }: WriteHints): string {
  const items = fitting.fromZero(fitting.oneTier(annotation));
  if (items[0]?.start > 0) items.unshift({ start: 0, end: items[0].start, text: '' });
  const lines = items.map(({ end, text }) => `\t${decimal(end)}\t${COLOUR}\t${fitting.oneLine(text)}\n`);
  return `signal ${name.replaceAll('\n', ' ')}\nnfields 1\n#\n${lines.join('')}`;
}
