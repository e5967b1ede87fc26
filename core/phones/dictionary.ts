import { InputError } from '../errors.ts';
import { decodeText } from '../formats/text.ts';

export interface Variant {
  phones: string[];
  /** Against the word's likeliest variant, from 0 to 1. */
  probability: number;
}

/** Pronunciations by folded word. */
export type Dictionary = Map<string, Variant[]>;

/** After the word may stand its probability and three figures about silence around it. */
const MOST_NUMBERS = 4;
const NUMBER = /^(\d+[.,]\d*|[.,]\d+|\d+)(e[-+]?\d+)?$/i;

/** The form in which words are looked up: one letter case, one apostrophe, one hyphen, one Unicode form. */
export function foldWord(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFC')
    .replace(/[‘’‛ʼ`´′＇]/g, "'")
    .replace(/[‐‑]/g, '-')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '');
}

/** How many of the fields after the word are figures. A bare digit may be an X-SAMPA phone, unless it has a column. */
function countNumbers(fields: readonly string[], columns: readonly string[]): number {
  const ownColumns = columns.slice(1, -1).filter((column) => NUMBER.test(column)).length;
  const leading = fields.slice(0, MOST_NUMBERS);
  const run = leading.findIndex((field) => !NUMBER.test(field));
  const numbers = run < 0 ? leading : leading.slice(0, run);
  const phonesApart = columns.slice(1 + ownColumns).length > 1;
  return Math.max(phonesApart ? 0 : ownColumns, numbers.findLastIndex((field) => /\D/.test(field)) + 1);
}

/** Reads the Montreal Forced Aligner's format: per line a word, any probabilities, and phones, apart by white space. */
export function parseDictionary(text: string, name: string): Dictionary {
  const dictionary: Dictionary = new Map();
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.replace(/\s+#\s+\p{L}{3,}.*$/u, '').trim();
    if (line === '' || /^(;;;|#\s|\/\/)/.test(line)) continue;
    const columns = line.split(/\s*\t\s*/);
    const [word, ...fields] = line.split(/\s+/);
    const numbers = countNumbers(fields, columns);
    const phones = fields.slice(numbers);
    if (phones.length === 0) {
      throw new InputError(
        `${name}, line ${index + 1}: the word "${word}" has no phones. Write them after it, apart by spaces or tabs, or remove the line.`,
      );
    }
    const probability = numbers > 0 ? Math.min(1, Math.max(0.01, Number(fields[0].replace(',', '.')))) : 1;
    const key = foldWord(word.replace(/(?<=.)\(\d+\)$/, ''));
    const variants = dictionary.get(key) ?? [];
    if (!variants.some((other) => other.phones.join(' ') === phones.join(' '))) variants.push({ phones, probability });
    dictionary.set(key, variants);
  }
  return dictionary;
}

/** A dictionary file in any encoding. `text` is what the tasks take. */
export function readDictionary(
  bytes: Uint8Array,
  name: string,
): { dictionary: Dictionary; text: string; warnings: string[] } {
  const { text, warnings } = decodeText(bytes, name);
  if (text.includes('\0'))
    throw new InputError(`${name}: this is not plain text. Give a dictionary with a word and its phones on each line.`);
  const dictionary = parseDictionary(text, name);
  if (dictionary.size === 0)
    throw new InputError(`${name}: the dictionary is empty. Each line needs a word and its phones.`);
  return { dictionary, text, warnings };
}
