import { parse } from 'csv-parse/browser/esm/sync';
import type { Interval } from '../annotation/annotation.ts';
import { messageOf } from '../errors.ts';
import { draftOfCues, withLabelsRead } from './cues.ts';
import { type Draft, type Extras, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { intervalAt, intervalsAndPoints, linesOf, timeAt } from './lines.ts';
import { fromText } from './spreadsheet.ts';
import { isSpaced, roleOfColumn, type TableLayout, tableLayout, unitOf } from './table-layout.ts';

export interface TableRow {
  cells: string[];
  /** As it is written, without its line end. */
  raw: string;
  place: string;
}

export interface TableItem extends Interval {
  /** That of its tier. */
  name: string;
  row: TableRow;
}

export interface TableDocument {
  layout: TableLayout;
  /** The lines of the title and the header. */
  head: string[];
  /** All below those, whether they hold an item or not. */
  rows: TableRow[];
  items: TableItem[];
  speakers: Set<string>;
  /** The units of its starts and ends. */
  perSecond: number;
  isWhisper: boolean;
}

/** Blank lines cost as much to parse as rows do. */
const MOST_LINES_PER_ITEM = 3;

/** Some tables have a row of units below the header. */
const UNIT_CELL = /^[([]?(s|secs?|seconds|ms|msec|milliseconds|samples|-|)[)\]]?$/i;

/** Counts the rows that may hold a time, which takes a fraction of the time and memory that parsing them would. */
function checkLength(body: string, firstLine: number, reading: Reading): void {
  let [line, rows, isQuoted, hasDigit] = [firstLine, 0, false, false];
  for (let i = 0; i < body.length; i++) {
    const char = body[i];
    if (char === '"') isQuoted = !isQuoted;
    else if (char === '\n') {
      line++;
      hasDigit &&= isQuoted;
    } else if (!hasDigit && char >= '0' && char <= '9') {
      hasDigit = true;
      rows++;
    }
    if (rows > LIMITS.items || line > MOST_LINES_PER_ITEM * LIMITS.items)
      throw reading.refusal(`line ${line}`, `the limit is ${LIMITS.items} items. Split the file.`);
  }
}

function rowsOf(text: string, { delimiter, firstLine, header }: TableLayout, reading: Reading): TableRow[] {
  let from = 0;
  for (let line = 1; line < firstLine; line++) from = text.indexOf('\n', from) + 1 || text.length;
  const body = text.slice(from);
  checkLength(body, firstLine, reading);
  let line = firstLine;
  const rows: TableRow[] = [];
  try {
    const records: string[][] = parse(body, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      ltrim: isSpaced({ header }),
    });
    const lines = body.split('\n');
    for (const cells of records) {
      const next = line + cells.join('').split('\n').length;
      rows.push({ cells, raw: lines.slice(line - firstLine, next - firstLine).join('\n'), place: `line ${line}` });
      line = next;
    }
    return rows;
  } catch (error) {
    const place = `line ${firstLine - 1 + Number((error as { lines?: number }).lines ?? 1)}`;
    // Tab-separated exports seldom use quoting, and SAMPA marks stress with a lone quote.
    if (delimiter !== '\t' && /(^|[,;| ])"[^"\n]{0,200}[,;|\n][^"]{0,200}"/m.test(body))
      throw reading.refusal(
        place,
        `the quotes do not pair up (${messageOf(error).split(':')[0]}). Put the cell in quotes, and double those inside it.`,
      );
    reading.warn(place, 'the quotes do not pair up, so all were read as part of the labels.');
    const lines = linesOf('\n'.repeat(firstLine - 1) + body, reading);
    return Array.from(lines, (one) => ({ cells: one.text.split(delimiter), raw: one.text, place: one.place }));
  }
}

function unitsPerSecond(name: string | undefined, reading: Reading): number {
  const unit = unitOf(name);
  if (unit !== 'samples') return unit === 'seconds' ? 1 : 1000;
  if (reading.hints.sampleRate) return reading.hints.sampleRate;
  throw reading.refusal(
    'header',
    'the times are in samples, and the sample rate is unknown. Put the recording beside the table.',
  );
}

/** As seconds, an utterance of a whole number of them hardly lasts this long. */
const LEAST_UTTERANCE_MILLISECONDS = 200;
/** Whisper's last segment may end with its window, up to this long after the recording. */
const OVERRUN_SECONDS = 30;

/** Whether times with no unit are milliseconds: whole numbers that fit the recording only so, or long ones of Whisper's. */
function countsMilliseconds(items: readonly Interval[], isWhisper: boolean, reading: Reading): boolean {
  const { duration } = reading.hints;
  if (items.length === 0 || !items.every(({ start, end }) => Number.isInteger(start) && Number.isInteger(end)))
    return false;
  const last = items.reduce((latest, { end }) => Math.max(latest, end), 0);
  const areLong =
    2 * items.filter(({ start, end }) => end - start >= LEAST_UTTERANCE_MILLISECONDS).length >= items.length;
  const fits =
    duration === undefined ? isWhisper && areLong : last > 10 * duration && last / 1000 < duration + OVERRUN_SECONDS;
  if (fits && !isWhisper) reading.warn('header', 'the times fit the recording only as milliseconds, and were read so.');
  if (!fits && areLong && duration === undefined)
    reading.warn(
      'header',
      'the times were read as seconds. If they are milliseconds, add "ms" to the names of their columns.',
    );
  return fits;
}

/** A row per interval or point. A row with no end is a point. */
export function parseTable(text: string, reading: Reading): TableDocument {
  const layout = tableLayout(text);
  if (!layout) throw reading.refusal('', 'no columns of times were found. Add a header such as: tier,start,end,text');
  const { header } = layout;
  const all = rowsOf(text, layout, reading);
  const rows = all.filter(({ cells }) => cells.some((cell) => cell.trim() !== '') && cells.join('').trim() !== '```');
  const units = rows[0]?.cells.every((cell) => UNIT_CELL.test(cell.trim())) ? rows.shift()?.cells : undefined;
  if (/^(total|sum)s?:?$/i.test(rows.at(-1)?.cells[0].trim() ?? '') && rows.at(-2)?.cells[0] !== rows.at(-1)?.cells[0])
    reading.warn(rows.pop()?.place ?? '', 'the row of totals was not read.');
  if (layout.text < 0) reading.warn('header', 'no column holds labels, so all are blank.');
  const [perSecond, durationPerSecond] = [layout.start, layout.duration].map((column) =>
    unitsPerSecond(`${header[column] ?? ''} ${units?.[column] ?? ''}`, reading),
  );
  const items: TableItem[] = [];
  const speakers = new Set<string>();
  const files = new Set<string>();
  for (const row of rows) {
    const { cells, place } = row;
    if (cells[layout.start]?.trim() === header[layout.start]?.trim() && header.length > 0) continue;
    if (header.length > 0 && cells.slice(header.length).some((cell) => cell.trim() !== ''))
      throw reading.refusal(
        place,
        `the row has more cells than the header. Put a cell that holds ${quoted(layout.delimiter)} in quotes.`,
      );
    const cell = (column: number): string => fromText(cells[column] ?? '');
    const end = /^\s*(NA|NaN|null)?\s*$/i.test(cell(layout.end)) ? undefined : cell(layout.end);
    const item = intervalAt(
      [cell(layout.start), end ?? cell(layout.start)],
      perSecond,
      cell(layout.text),
      place,
      reading,
    );
    if (layout.end < 0 && cell(layout.duration).trim() !== '')
      item.end = Number((item.start + timeAt(cell(layout.duration), place, reading) / durationPerSecond).toFixed(9));
    if (item.end < item.start) throw reading.refusal(place, 'the duration is negative. Correct it.');
    if (files.add(cell(layout.file)).size > 1)
      throw reading.refusal(
        place,
        `the table goes on to another recording, ${quoted(cell(layout.file))}. Make a table for each.`,
      );
    const name = [cell(layout.speaker).trim(), cell(layout.tier).trim()].filter(Boolean).join(' - ').normalize('NFC');
    speakers.add(cell(layout.speaker).trim().normalize('NFC'));
    items.push({ ...item, name, row });
  }
  const hasUnit = header.length === 0 || units !== undefined || /\b(s|secs?|seconds)\b/i.test(header[layout.start]);
  const names = header.map((name) => name.trim().toLowerCase());
  const isWhisper = layout.tier < 0 && ['start', 'end', 'text'].every((name) => names.includes(name));
  const isInMilliseconds = perSecond === 1 && !hasUnit && countsMilliseconds(items, isWhisper, reading);
  if (isInMilliseconds) for (const item of items) [item.start, item.end] = [item.start / 1000, item.end / 1000];
  const head = text.split('\n', layout.firstLine - 1);
  return {
    layout,
    head,
    rows: all,
    items,
    speakers,
    perSecond: isInMilliseconds ? 1000 : perSecond,
    isWhisper: isWhisper && isInMilliseconds,
  };
}

/** The names of the columns that hold something which is not read. */
export function otherColumns({ layout, items }: TableDocument): string[] {
  const { header, start, end, duration, text, tier, speaker } = layout;
  const names = header.length > 0 ? header : (items[0]?.row.cells ?? []).map((_, column) => `column ${column + 1}`);
  const isRead = (column: number): boolean =>
    [start, end, duration, text, tier, speaker].includes(column) ||
    (roleOfColumn(header[column]) !== undefined && /\btime\b/i.test(header[column]));
  return names.flatMap((name, column) =>
    !isRead(column) && items.some(({ row }) => row.cells[column]?.trim()) ? name.trim() : [],
  );
}

export function readTable(text: string, reading: Reading): Draft & { extras: Extras } {
  const table = parseTable(text, reading);
  const extras = {
    'the columns': otherColumns(table),
    'the title': table.head.slice(0, -1).filter((line) => /[\p{L}\p{N}]/u.test(line) && !/^sep=/.test(line)),
  };
  const plain = ({ start, end, text }: Interval): Interval => ({ start, end, text });
  if (table.isWhisper)
    return {
      ...draftOfCues(
        withLabelsRead(
          table.items.map((item) => ({ ...plain(item), speaker: item.name })),
          reading,
        ),
        reading,
      ),
      extras,
    };
  const tiers = Map.groupBy(table.items, ({ name }) => name);
  return { tiers: [...tiers].flatMap(([name, items]) => intervalsAndPoints(name, items.map(plain))), extras };
}
