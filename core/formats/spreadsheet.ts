import { stringify } from 'csv-stringify/browser/esm/sync';

/** What a spreadsheet would take for a formula, after any apostrophes that the text already had. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

/** An apostrophe in front keeps a label such as SAMPA's `@` as text. */
export function asText(label: string): string {
  return FORMULA.test(label) ? `'${label}` : label;
}

/** The inverse of `asText`. */
export function fromText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export type Cell = string | number | undefined;

/** Rows as CSV, or with another separator. Every string stays text in a spreadsheet. */
export function tableText(rows: readonly (readonly Cell[])[], delimiter = ','): string {
  // Quoting the other separators too keeps a label in one cell wherever the file is opened.
  return stringify(rows as Cell[][], { delimiter, cast: { string: asText }, quoted_match: /[,;\t\r]|^\s|\s$/ });
}
