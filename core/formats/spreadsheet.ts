import { stringify } from 'csv-stringify/browser/esm/sync';
import type { DIALECTS } from '../options.ts';

/** What a spreadsheet would take for a formula, after any apostrophes that the text already had. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

/** An apostrophe in front keeps a label such as SAMPA's `@` as text. */
export function asText(label: string): string {
  return FORMULA.test(label) ? `'${label}` : label;
}

/** What Excel would read as a number, a date or a truth value, such as SAMPA's `2` or the words `1-2` and `true`. */
const VALUE =
  /^\s*(true|false|[\d\s.,:/%$€£()e+-]*\d[\d\s.,:/%$€£()e+-]*|[a-z]{3,9}[ ./-]?\d+|\d+[ ./-]?[a-z]{2,9})\s*$/i;
const LONGEST_QUOTED_IN_FORMULA = 255;

/** Excel shows the formula `="@"` as that text, where it would show an apostrophe too. */
function asExcelText(label: string): string {
  if (label.length > LONGEST_QUOTED_IN_FORMULA || /[\r\n]/.test(label)) return asText(label);
  return FORMULA.test(label) || VALUE.test(label) ? `="${label.replaceAll('"', '""')}"` : label;
}

/** The inverse of `asText` and of `asExcelText`. */
export function fromText(cell: string): string {
  if (/^="([^"]|"")*"$/.test(cell)) return cell.slice(2, -1).replaceAll('""', '"');
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export type Cell = string | number | undefined;

export type Dialect = (typeof DIALECTS)[number];

/** Rows as CSV, or with another separator. Unless the dialect is plain, no string runs as a formula in a spreadsheet. */
export function tableText(rows: readonly (readonly Cell[])[], delimiter = ',', dialect?: Dialect): string {
  const cast = dialect === 'plain' ? {} : { string: dialect === 'excel' ? asExcelText : asText };
  // Quoting the other separators too keeps a label in one cell wherever the file is opened.
  return stringify(rows as Cell[][], { delimiter, cast, quoted_match: /[,;\t\r]|^\s|\s$/ });
}

/** The same for the rows that begin a file. Excel knows UTF-8 only by its byte-order mark. */
export function csvFile(rows: readonly (readonly Cell[])[], dialect?: Dialect): string {
  return (dialect === 'excel' ? '\ufeff' : '') + tableText(rows, ',', dialect);
}
