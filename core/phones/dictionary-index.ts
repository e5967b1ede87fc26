import { count } from '../count.ts';
import { InputError } from '../errors.ts';
import { inferredLayout } from './dictionary-columns.ts';
import { type Layout, type Line, layoutOf, readLine } from './dictionary-layout.ts';
import { foldWord } from './spelling.ts';
import { alternativesOf, faultOf, type Writing, writingOf } from './written-phones.ts';

/**
 * A dictionary as the bytes of its text with a hash table of its lines, which are read only when they are wanted.
 * All of it lies in shared memory, so it passes between threads at no cost and is held once.
 */
export interface DictionaryIndex {
  /** The same for the same text. */
  id: string;
  /** How many different words it has. */
  words: number;
  /** UTF-8, with line feeds. */
  bytes: Uint8Array;
  layout: Layout;
  writing: Writing;
  /** For each bucket its last entry, and for each entry the one before it; from 1, with 0 for none. */
  last: Uint32Array;
  previous: Uint32Array;
  /** For each entry, the hash of its folded word and the offset of its line. */
  hashes: Uint32Array;
  starts: Uint32Array;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SAMPLE_LINES = 3000;
const CHUNK_BYTES = 2 ** 16;
const MOST_NAMED_LINES = 5;
const MOST_REMEMBERED_TOKENS = 10_000;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const sharedNumbers = (length: number): Uint32Array => new Uint32Array(new SharedArrayBuffer(4 * length));

/** A copy in shared memory, with a line feed for every kind of line end. */
function sharedLines(text: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(new SharedArrayBuffer(text.length));
  let length = 0;
  for (let from = 0; from < text.length; ) {
    const found = text.indexOf(CARRIAGE_RETURN, from);
    const end = found < 0 ? text.length : found;
    bytes.set(text.subarray(from, end), length);
    length += end - from;
    if (found >= 0 && text[end + 1] !== LINE_FEED) bytes[length++] = LINE_FEED;
    from = end + 1;
  }
  return bytes.subarray(0, length);
}

/** FNV-1a. */
function hashOf(word: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < word.length; i++) hash = Math.imul(hash ^ word.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

function endOfLine(bytes: Uint8Array, from: number): number {
  const end = bytes.indexOf(LINE_FEED, from);
  return end < 0 ? bytes.length : end;
}

function lineAt(bytes: Uint8Array, start: number): string {
  return decoder.decode(bytes.subarray(start, endOfLine(bytes, start)));
}

function lineStarts(bytes: Uint8Array): Uint32Array {
  let lines = 0;
  for (let at = 0; at < bytes.length; at = endOfLine(bytes, at) + 1) lines++;
  const starts = sharedNumbers(lines);
  for (let line = 1; line < lines; line++) starts[line] = endOfLine(bytes, starts[line - 1]) + 1;
  return starts;
}

function* linesOf(bytes: Uint8Array): Generator<string> {
  for (let start = 0; start < bytes.length; ) {
    const end = endOfLine(bytes, Math.min(bytes.length - 1, start + CHUNK_BYTES));
    yield* decoder.decode(bytes.subarray(start, end)).split('\n');
    start = end + 1;
  }
}

/** Lines from all over the text, from line `first` on. */
function sampleOf({ bytes, starts }: Pick<DictionaryIndex, 'bytes' | 'starts'>, first = 0): string[] {
  const lines = starts.length - first;
  const length = Math.min(lines, SAMPLE_LINES);
  return Array.from({ length }, (_, i) => lineAt(bytes, starts[first + Math.floor((i * lines) / length)]).trim());
}

/** The phones, as written, of entries from all over the dictionary. */
export function sampledPhones(index: Pick<DictionaryIndex, 'bytes' | 'starts' | 'layout'>): string[] {
  return sampleOf(index, index.layout.headingLines).flatMap((line) => readLine(line, index.layout)?.phones ?? []);
}

/** The lines of a folded word, the last first. */
export function* entriesOf(index: DictionaryIndex, folded: string): Generator<Line> {
  const { last, previous, hashes, starts, bytes, layout } = index;
  const hash = hashOf(folded);
  for (let entry = last[hash % last.length]; entry > 0; entry = previous[entry - 1]) {
    const line = hashes[entry - 1] === hash ? readLine(lineAt(bytes, starts[entry - 1]), layout) : undefined;
    if (line && foldWord(line.word) === folded) yield line;
  }
}

export function* wordsOf({ bytes, starts, layout }: DictionaryIndex): Generator<string> {
  for (const start of starts.subarray(layout.headingLines)) {
    const line = readLine(lineAt(bytes, start), layout);
    if (line?.word && line.phones) yield foldWord(line.word);
  }
}

/** Finds the first fault among a line's phones. */
function faultFinder(writing: Writing): (line: Line) => string | undefined {
  const sound = new Set<string>();
  return ({ word, phones }) => {
    if (word === '') return 'it has no word, and was left out';
    if (/\p{L}[;,]\S/u.test(word))
      return `"${word}" was taken for the word. Put a tab or a space after the word, as on the other lines`;
    if (/^(\/.+\/$|\(")/.test(word)) return `"${word}" was taken for the word. Begin each line with its word alone`;
    // A dictionary has few different phones; where they are unspaced, few different first letters.
    if (!writing.unspaced && phones.split(' ').every((token) => sound.has(token))) return undefined;
    for (const token of alternativesOf(phones, writing.unspaced).flat()) {
      const key = writing.unspaced ? (/\p{Ll}/u.exec(token)?.[0] ?? token) : token;
      const fault = sound.has(key) ? undefined : faultOf(token, writing);
      if (fault) return fault;
      if (sound.size < MOST_REMEMBERED_TOKENS) sound.add(key);
    }
    return undefined;
  };
}

/**
 * Indexes UTF-8 text, in place if it is in shared memory already. With a `name`, each line is checked: one with no phones is refused, and other faults are told in
 * the warnings. Without, the text is taken to have been checked before.
 */
export function indexDictionary(
  text: Uint8Array,
  name?: string,
  known?: Layout,
): { index: DictionaryIndex; warnings: string[] } {
  const bytes = text.buffer instanceof SharedArrayBuffer ? text : sharedLines(text);
  const starts = lineStarts(bytes);
  const top = Array.from(starts.subarray(0, 10), (start) => lineAt(bytes, start));
  const sample = sampleOf({ bytes, starts });
  const usual = known ?? layoutOf(top, sample);
  const layout = (known || usual.columns ? undefined : inferredLayout(sample)) ?? usual;
  const writing = writingOf(sampledPhones({ bytes, starts, layout }));
  const [last, previous, hashes] = [starts.length + 1, starts.length, starts.length].map(sharedNumbers);
  const index: DictionaryIndex = { id: '', words: 0, bytes, layout, writing, last, previous, hashes, starts };
  const [warnings, faultIn] = [[] as string[], faultFinder(writing)];
  if (layout !== usual && layout.columns && name !== undefined) {
    const { word, phones } = layout.columns;
    warnings.push(
      `${name}: the words were read from column ${word + 1} and the phones from column ${phones + 1}. If that is wrong, add a heading with "word" and "phones".`,
    );
  }
  let [entry, faults, whole] = [0, 0, 0];
  for (const raw of linesOf(bytes)) {
    whole = (Math.imul(whole, 31) + hashOf(raw)) >>> 0;
    const line = ++entry > layout.headingLines ? readLine(raw, layout) : undefined;
    if (line?.phones === '' && name !== undefined) {
      throw new InputError(
        `${name}, line ${entry}: the word "${line.word.slice(0, 60)}" has no phones. Write them after it, apart by spaces or tabs, or remove the line.`,
      );
    }
    if (!line?.phones) continue;
    const fault = name === undefined ? undefined : faultIn(line);
    if (fault && ++faults <= MOST_NAMED_LINES) warnings.push(`${name}, line ${entry}: ${fault}.`);
    if (line.word === '') continue;
    const folded = foldWord(line.word);
    if (entriesOf(index, folded).next().done) index.words++;
    hashes[entry - 1] = hashOf(folded);
    const bucket = hashes[entry - 1] % last.length;
    [previous[entry - 1], last[bucket]] = [last[bucket], entry];
  }
  if (faults > MOST_NAMED_LINES)
    warnings.push(`${name}: the same goes for ${count(faults - MOST_NAMED_LINES, 'more line')}.`);
  index.id = `${bytes.length}-${whole}`;
  return { index, warnings };
}
