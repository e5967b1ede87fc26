import type { Annotation, Interval } from '../annotation/annotation.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { isHtkNumber } from './htk.ts';
import { decimal, linesOf, splitWords, timeAt } from './lines.ts';
import type { Fitting, WriteHints } from './losses.ts';

const COLOUR = 121;
/** HTK refuses a line with no label. So a blank is given one, which this line of the header names. */
const BLANK_NOTE = 'comment blank intervals are labelled ';

/** A header that ends with `#`, then `end colour label`. Each label starts where the one before it ends. */
export function readEsps(text: string, reading: Reading): Draft {
  const items: Interval[] = [];
  let inHeader = true;
  let blank = '';
  for (const { text: line, place } of linesOf(text, reading)) {
    if (inHeader) {
      inHeader = line.trim() !== '#';
      if (line.normalize('NFKC').startsWith(BLANK_NOTE)) blank = line.slice(BLANK_NOTE.length).trim();
      continue;
    }
    const [[time], rest] = splitWords(line, 1);
    const [start, end] = [items.at(-1)?.end ?? 0, timeAt(time, place, reading)];
    if (end < start)
      throw reading.refusal(
        place,
        `the label ends at ${end} s, before the last one did at ${start} s. Correct one of the two.`,
      );
    const label = rest.replace(/^-?\d+(\s+|$)/, '');
    items.push({ start, end, text: label === blank ? '' : label });
  }
  return { tiers: [{ name: '', kind: 'interval', items }] };
}

export function writeEsps(annotation: Annotation, fitting: Fitting, { name = 'unknown' }: WriteHints): string {
  const items = fitting.fromZero(fitting.oneTier(annotation));
  if (items[0]?.start > 0) items.unshift({ start: 0, end: items[0].start, text: '' });
  const labels = items.map(({ text }) => fitting.oneLine(text));
  let blank = 'sil';
  while (labels.includes(blank)) blank += '_';
  // The format has no quotes.
  const refused = labels.find((label) => isHtkNumber(label) || /^;|[ ,]/.test(label));
  if (refused !== undefined)
    fitting.remarks.push(
      `HTK cannot read a label such as ${quoted(refused)} in an ESPS file. For HTK, write its own format.`,
    );
  const lines = items.map(({ end }, i) => `\t${decimal(end)}\t${COLOUR}\t${labels[i] || blank}\n`);
  // To HTK, a word that begins with # ends the header, and one with ; begins a comment.
  const signal = name.replaceAll('\n', ' ').replace(/(?<=^|[\s,])[#;]/g, '_');
  return `signal ${signal}\n${labels.includes('') ? `${BLANK_NOTE}${blank}\n` : ''}nfields 1\n#\n${lines.join('')}`;
}
