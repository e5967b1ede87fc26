// CMUdict's package is one object of 135,000 lines, which takes each thread 0.4 s to compile. Here it is searched as text.
import { readFileSync } from 'node:fs';
import { unpackedUrl } from '../../files/package.ts';

const ENTRY_START = '\n  "';
const PREFIX_LETTERS = 3;

let file: { text: string; ranges: Map<string, { from: number; to: number }> } | undefined;

/** The text, and for each beginning of a word the stretch of it that holds those words. */
function read(): NonNullable<typeof file> {
  const text = readFileSync(new URL(unpackedUrl(import.meta.resolve('cmu-pronouncing-dictionary'))), 'latin1');
  const ranges = new Map<string, { from: number; to: number }>();
  for (const { 0: run, 1: prefix, index } of text.matchAll(/\n {2}"(...).*(?:\n {2}"\1.*)*/g))
    ranges.set(prefix, { from: ranges.get(prefix)?.from ?? index, to: index + run.length });
  return { text, ranges };
}

export function cmudictEntry(entry: string): string | undefined {
  file ??= read();
  const head = `${entry}": "`;
  const { from = 0, to = 0 } = file.ranges.get(head.slice(0, PREFIX_LETTERS)) ?? {};
  const lines = file.text.slice(from, to);
  const at = lines.indexOf(ENTRY_START + head);
  if (at < 0) return undefined;
  const start = at + ENTRY_START.length + head.length;
  return lines.slice(start, lines.indexOf('"', start));
}
