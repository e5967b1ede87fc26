import { InputError } from '../errors.ts';
import type { EncodingHint } from '../formats/code-pages.ts';
import { asUtf8 } from '../formats/text.ts';
import { type DictionaryIndex, entriesOf, indexDictionary, sampledPhones, wordsOf } from './dictionary-index.ts';
import type { Line } from './dictionary-layout.ts';
import type { Notation } from './notation.ts';
import { foldWord, tidyWord } from './spelling.ts';
import { distinct, type Variant } from './variant.ts';
import { alternativesOf, variantOf, type Writing } from './written-phones.ts';

export { foldWord };

/** Pronunciations by word. */
export class Dictionary {
  readonly index: DictionaryIndex;

  constructor(index: DictionaryIndex) {
    this.index = index;
  }

  get size(): number {
    return this.index.words;
  }

  get writing(): Writing {
    return this.index.writing;
  }

  /** That of the phones that it gives: unspaced ones are cut as the IPA. */
  get notation(): Notation {
    return this.writing.unspaced ? 'ipa' : this.writing.notation;
  }

  /** Whether it has the word in any letter case. */
  has(word: string): boolean {
    return this.size > 0 && !entriesOf(this.index, foldWord(word)).next().done;
  }

  /** Its words, folded. */
  keys(): Iterable<string> {
    return new Set(wordsOf(this.index));
  }

  hasExactly(word: string): boolean {
    return this.#lines(word).some((line) => tidyWord(line.word) === tidyWord(word));
  }

  /** Those of the word as it is written, or else in any letter case. */
  get(word: string): Variant[] | undefined {
    const lines = this.#lines(word);
    const asWritten = lines.filter((line) => tidyWord(line.word) === tidyWord(word));
    const chosen = asWritten.length > 0 ? asWritten : lines;
    const variants = distinct(chosen.flatMap(({ phones, probability }) => this.#variantsOf(phones, probability)));
    return variants.length > 0 ? variants : undefined;
  }

  /** The phones of entries from all over it, each as often as it occurs there. */
  samplePhones(): string[] {
    return sampledPhones(this.index).flatMap((cell) => this.#variantsOf(cell).flatMap(({ phones }) => phones));
  }

  #lines(word: string): Line[] {
    return this.size > 0 ? [...entriesOf(this.index, foldWord(word))].reverse() : [];
  }

  #variantsOf(cell: string, probability?: number): Variant[] {
    return alternativesOf(cell, this.writing.unspaced)
      .map((tokens) => variantOf(tokens, this.writing, probability))
      .filter(({ phones }) => phones.length > 0);
  }
}

export function parseDictionary(text: string, name?: string): Dictionary {
  return new Dictionary(indexDictionary(new TextEncoder().encode(text), name).index);
}

/** A dictionary file in any encoding. */
export function readDictionary(
  bytes: Uint8Array,
  name: string,
  encoding?: EncodingHint,
): { dictionary: Dictionary; warnings: string[] } {
  const { utf8, warnings } = asUtf8(bytes, name, encoding);
  if (utf8.includes(0))
    throw new InputError(`${name}: this is not plain text. Give a dictionary with a word and its phones on each line.`);
  const read = indexDictionary(utf8, name);
  if (read.index.words === 0)
    throw new InputError(`${name}: the dictionary is empty. Each line needs a word and its phones.`);
  return { dictionary: new Dictionary(read.index), warnings: [...warnings, ...read.warnings] };
}
