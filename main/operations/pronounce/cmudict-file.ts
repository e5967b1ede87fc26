// CMUdict's package is one object of 135,000 lines, which takes each thread 0.4 s to compile. Here it is searched as text.
import { readFileSync } from 'node:fs';
import { unpackedUrl } from '../../files/package.ts';

const ENTRY_START = '\n  "';
/** A few words stand a line or two out of order, so the search ends with a scan of this much to either side. */
const SCANNED_BYTES = 512;

let file: Buffer | undefined;

/** The dictionary is ordered by its words without the numbers of their variants. */
const wordOf = (entry: string): string => entry.replace(/\(\d+\)$/, '');

/** About where the first entry of a word is, by bisection. */
function placeOf(bytes: Buffer, word: string): number {
  let [low, high] = [0, bytes.lastIndexOf(ENTRY_START)];
  while (high - low > SCANNED_BYTES / 4) {
    const middle = (low + high) >> 1;
    const start = bytes.indexOf(ENTRY_START, middle) + ENTRY_START.length;
    if (wordOf(bytes.toString('latin1', start, bytes.indexOf('": "', start))) < word) low = middle;
    else high = middle;
  }
  return low;
}

export function cmudictEntry(entry: string): string | undefined {
  file ??= readFileSync(new URL(unpackedUrl(import.meta.resolve('cmu-pronouncing-dictionary'))));
  const place = placeOf(file, wordOf(entry));
  const lines = file.toString('latin1', Math.max(0, place - SCANNED_BYTES), place + 2 * SCANNED_BYTES);
  const head = `${ENTRY_START}${entry}": "`;
  const at = lines.indexOf(head);
  return at < 0 ? undefined : lines.slice(at + head.length, lines.indexOf('"', at + head.length));
}
