import { cellsOf, isComment, type Layout, NUMBER } from './dictionary-layout.ts';

const SEPARATORS = ['\t', ';', ','];
/** Letters and marks of the IPA, or slashes. */
const PHONETIC = /[ɐ-ʯˈˌːæðŋθ]|^\/.+\/$/u;
/** Two or more labels, none longer than a phone's. */
const SPACED = /^(\S{1,2}|[A-Z]{2}\d)( (\S{1,2}|[A-Z]{2}\d|\S{2}[:\\`]))+$/;
const LEAST_PHONES_SHARE = 0.6;
const MOST_WORDS_SHARE = 0.2;

/**
 * The layout of a table with no heading whose phones are not next after its word: they come first, or there is a
 * running number or a part of speech in the way. Undefined for any other.
 */
export function inferredLayout(sample: readonly string[]): Layout | undefined {
  const lines = sample.filter((line) => !isComment(line));
  const separator = SEPARATORS.find((sign) => lines.every((line) => line.includes(sign)));
  if (separator === undefined || lines.length === 0) return undefined;
  const rows = lines.map((line) => cellsOf(line, separator));
  if (rows.some(({ length }) => length !== rows[0].length)) return undefined;
  const share = (column: number, ...patterns: RegExp[]): number =>
    rows.filter((row) => patterns.some((pattern) => pattern.test(row[column]))).length / rows.length;
  const texts = [...rows[0].keys()].filter((column) => share(column, NUMBER, /^(\[[^\s\]]*\])?$/) < LEAST_PHONES_SHARE);
  // With a cell for each phone, later cells look like phones too, but have no spaces.
  const phones = texts.find((column, i) => share(column, SPACED, i < 2 ? PHONETIC : SPACED) >= LEAST_PHONES_SHARE);
  const word = texts.find((column) => column !== phones);
  if (phones === undefined || word === undefined || (word === 0 && phones === texts[1])) return undefined;
  const others = texts.filter((column) => column === word || column < phones);
  if (others.some((column) => share(column, SPACED, PHONETIC, /[@{\\]/) > MOST_WORDS_SHARE)) return undefined;
  return { separator, columns: { word, phones, probability: -1 }, inOneCell: true, headingLines: 0 };
}
