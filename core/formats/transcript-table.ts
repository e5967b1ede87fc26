import { parse } from 'csv-parse/browser/esm/sync';
import { messageOf } from '../errors.ts';
import type { Reading } from './draft.ts';
import { linesOf, splitWords } from './lines.ts';
import { fromText } from './spreadsheet.ts';

/** A row of a table that holds the transcripts of many recordings. */
export interface TranscriptRow {
  /** A name or a path, with or without an extension. */
  recording: string;
  text: string;
}

/** In order of preference, once case and all but letters are taken off. */
const NAME_COLUMNS =
  'file filename path filepath audio audiofile audiopath audiofilepath wav wavfilename recording name uttid utteranceid id'.split(
    ' ',
  );
const TEXT_COLUMNS =
  'normalizedtext normalizedtranscription text transcript transcription sentence utterance words label'.split(' ');
const DELIMITERS = ['\t', '|', ';', ','];
const MOST_TITLE_LINES = 10;
const LEAST_TEXT_SHARE = 0.7;

function columnOf(header: readonly string[], names: readonly string[]): number {
  const keys = header.map((name) => name.toLowerCase().replace(/\P{L}/gu, ''));
  return names.map((name) => keys.indexOf(name)).find((i) => i >= 0) ?? -1;
}

function recordsOf(lines: readonly string[], delimiter: string, reading: Reading): string[][] {
  // Tabs and bars are seldom quoted, and a sentence may well begin with a quotation.
  if (delimiter === '\t' || delimiter === '|')
    return lines.map((line) =>
      line
        .split(delimiter)
        .map((cell) => cell.trim().replace(/^"((?:[^"]|"")*)"$/, (_, inner) => inner.replaceAll('""', '"'))),
    );
  try {
    return parse(lines.join('\n'), { delimiter, relax_column_count: true, relax_quotes: true, trim: true });
  } catch (error) {
    throw reading.refusal(
      '',
      `the quotes do not pair up (${messageOf(error).split(':')[0]}). Put the cell in quotes, and double those inside it.`,
    );
  }
}

function rowsBelowHeader(lines: readonly string[], reading: Reading): string[][] | undefined {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries())
    for (const delimiter of DELIMITERS) {
      const header = line.split(delimiter);
      const [name, text] = [NAME_COLUMNS, TEXT_COLUMNS].map((names) => columnOf(header, names));
      if (name < 0 || text < 0) continue;
      // A last column of text may hold the delimiter unquoted.
      const isLast = text === header.length - 1;
      return recordsOf(lines.slice(index + 1), delimiter, reading).map((cells) => [
        cells[name],
        isLast ? cells.slice(text).filter(Boolean).join(`${delimiter} `) : cells[text],
      ]);
    }
  return undefined;
}

/** Whether a cell could be what was said, and is no number or code such as `3.2` or `s01`. */
const isWordy = (cell: string): boolean => /\p{L}/u.test(cell) && (/\s/.test(cell) || !/\d/.test(cell));

/** Of the columns after the first, those that may be text: the one with most words, and any that are nearly as rich. */
function textColumns(records: readonly string[][]): number[] {
  const width = records.reduce((most, { length }) => Math.max(most, length), 0);
  const vocabularies = Array.from({ length: width }, (_, column) => {
    const cells = column === 0 ? [] : records.map((record) => record[column] ?? '').filter(isWordy);
    return new Set(cells.flatMap((cell) => cell.split(/\s+/))).size;
  });
  const most = Math.max(...vocabularies);
  return vocabularies.flatMap((size, column) => (column > 0 && size >= LEAST_TEXT_SHARE * most ? [column] : []));
}

/** Whether the cells after the second are columns, and not the rest of a sentence whose commas were not quoted. */
function hasMoreColumns(lines: readonly string[], records: readonly string[][], delimiter: string): boolean {
  const isRagged = records.some(({ length }) => length !== records[0].length);
  const isSpaced = (line: string): boolean =>
    line[line.indexOf(delimiter) + 1] !== ' ' && line.replace(/"[^"]*"/g, '').includes(`${delimiter} `);
  return records[0].length > 2 && !isRagged && !lines.some(isSpaced);
}

/** The first thing after the name parts it from the text: Kaldi's space only if no other delimiter comes so early. */
function rowsWithoutHeader(lines: readonly string[], reading: Reading): string[][] {
  const sample = lines.slice(0, 50);
  const isTable = /\.[ct]sv$/i.test(reading.name);
  const delimiter = DELIMITERS.find((each) => {
    const parted = sample.filter((line) => line.includes(each) && (isTable || !/\s/.test(line.split(each)[0].trim())));
    return 2 * parted.length > sample.length;
  });
  if (!delimiter) return lines.map((line) => splitWords(line, 1).flat());
  const records = recordsOf(lines, delimiter, reading).filter(([name]) => name !== '');
  if (records.length === 0) return [];
  if (delimiter !== '|' && delimiter !== '\t' && !hasMoreColumns(lines, records, delimiter))
    return records.map(([name, ...rest]) => [name, rest.filter(Boolean).join(`${delimiter} `)]);
  const found = textColumns(records);
  // LJSpeech gives the text as printed and then as read out, which is the longer. Elsewhere a second text is a translation.
  const columns = delimiter === '|' ? found : found.slice(0, 1);
  if (delimiter !== '|' && records.some((cells) => cells.slice(2).some(Boolean)))
    reading.warn(
      '',
      `it has no header, so column ${columns[0] + 1} was taken for the text. To take another, add a header with "file" and "text".`,
    );
  const longest = (cells: string[]): string =>
    cells.reduce((best, cell) => (cell.length >= best.length ? cell : best), '');
  return records.map((cells) => [cells[0], longest(columns.map((column) => cells[column] ?? ''))]);
}

/** CSV and TSV with or without a header, LJSpeech's `metadata.csv`, and Kaldi's `text`. */
export function readTranscriptTable(text: string, reading: Reading): TranscriptRow[] {
  if (text.includes('\0')) throw reading.refusal('', 'this is not plain text. Save the table as CSV, in UTF-8.');
  const lines = Array.from(linesOf(text, reading), (line) => line.text);
  return (rowsBelowHeader(lines, reading) ?? rowsWithoutHeader(lines, reading))
    .map(([recording = '', said = '']) => ({ recording: fromText(recording.trim()), text: fromText(said.trim()) }))
    .filter(({ recording }) => recording !== '');
}
