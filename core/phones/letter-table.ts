import { InputError } from '../errors.ts';
import { cellsOf, isComment, layoutOf } from './dictionary-layout.ts';
import { type Notation, notationOf } from './notation.ts';
import { foldWord, tidyWord } from './spelling.ts';
import { distinct, joined, plain, type Variant } from './variant.ts';
import { alternativesOf, faultOf, variantOf } from './written-phones.ts';

/** How orthography profiles and others write that a letter has no sound. */
const SILENT = /^(|NULL|∅|-|_)$/;
/** Within a word these need no line of their own. */
const PASSED_OVER = /[-^$]/;

/** In decomposed form, so that a combining mark can have a line of its own. */
const keyOf = (letters: string): string => tidyWord(letters).normalize('NFD');

/** The sounds of the letters of a practical orthography. The longest match at each place is taken. */
export class LetterTable {
  readonly notation: Notation;
  /** Lines whose phones are in doubt. */
  readonly warnings: string[] = [];
  readonly #sounds = new Map<string, string[][]>();
  readonly #longest: number;

  /** Each line has letters and then their phones. `^` and `$` beside the letters stand for the edges of a word. */
  constructor(text: string, name = 'The table of letters') {
    const lines = text.split(/\r\n?|\n/);
    const { separator, columns, headingLines } = layoutOf(lines, lines);
    const rows = lines.flatMap((line, index) => {
      if (index < headingLines || isComment(line.trim())) return [];
      const cells = line.includes(separator) ? cellsOf(line, separator) : line.trim().split(/(?<=^\S+)\s+/);
      const [letters = '', phones = ''] = [cells[columns?.word ?? 0], cells[columns?.phones ?? 1]];
      const place = `${name}, line ${index + 1}`;
      if (!/^\S+$/.test(letters))
        throw new InputError(`${place}: write one letter or group of letters, then a tab or a space, then its phones.`);
      const written = phones.replace(/^(→|->|=>|=|>)\s+/, '');
      return [{ place, letters, sounds: SILENT.test(written) ? [[]] : alternativesOf(written) }];
    });
    const labels = rows.flatMap(({ sounds }) => sounds.flat());
    const found = notationOf(labels);
    this.notation = found === 'xsampa' && labels.every((label) => /^[a-z:]+$/.test(label)) ? 'ipa' : found;
    for (const { place, letters, sounds } of rows) {
      const faults = sounds
        .flat()
        .flatMap((token) => faultOf(token, { notation: this.notation, unspaced: true }) ?? []);
      if (faults.length > 0) this.warnings.push(`${place}: ${faults[0]}.`);
      this.#sounds.set(keyOf(letters), [...(this.#sounds.get(keyOf(letters)) ?? []), ...sounds]);
    }
    for (const [letters, sounds] of [...this.#sounds])
      if (!this.#sounds.has(keyOf(foldWord(letters)))) this.#sounds.set(keyOf(foldWord(letters)), sounds);
    this.#longest = [...this.#sounds.keys()].reduce((most, { length }) => Math.max(most, length), 0);
  }

  get size(): number {
    return this.#sounds.size;
  }

  get phones(): string[] {
    return [...this.#sounds.values()].flat(2);
  }

  /** The word's pronunciations, or else the letters of it that the table lacks. */
  read(word: string): { variants: Variant[]; lacking: string[] } {
    const letters = `^${keyOf(word)}$`;
    const parts: Variant[][] = [];
    const lacking = new Set<string>();
    for (let at = 0; at < letters.length; ) {
      const { length, sounds } = this.#matchAt(letters, at);
      if (sounds) parts.push(sounds.map(plain));
      else if (!PASSED_OVER.test(letters[at])) lacking.add(shown(letters, at));
      at += length;
    }
    if (lacking.size > 0 || parts.length === 0) return { variants: [], lacking: [...lacking] };
    const writing = { notation: this.notation, unspaced: false };
    const variants = joined(parts).map(({ phones }) => variantOf(phones, writing));
    return { variants: distinct(variants.filter(({ phones }) => phones.length > 0)), lacking: [] };
  }

  /** Whether a word has signs that would be punctuation, were they not letters of this table. */
  spellsSigns(word: string): boolean {
    return /[^\p{L}\p{M}-]/u.test(word) && this.read(word).variants.length > 0;
  }

  #matchAt(letters: string, at: number): { length: number; sounds?: string[][] } {
    for (let length = Math.min(this.#longest, letters.length - at); length > 0; length--) {
      const group = letters.slice(at, at + length);
      const sounds = this.#sounds.get(group) ?? this.#sounds.get(group.toLowerCase());
      if (sounds) return { length, sounds };
    }
    return { length: (letters.codePointAt(at) ?? 0) > 0xffff ? 2 : 1 };
  }
}

/** A combining mark is shown on its letter. */
function shown(letters: string, at: number): string {
  const symbol = String.fromCodePoint(letters.codePointAt(at) ?? 0);
  return (/\p{M}/u.test(symbol) ? letters[at - 1] + symbol : symbol).normalize('NFC');
}
