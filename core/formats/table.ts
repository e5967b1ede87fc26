import { parse } from 'csv-parse/browser/esm/sync';
import type { Annotation, Interval } from '../annotation/annotation.ts';
import { messageOf } from '../errors.ts';
import { draftOfCues } from './cues.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { intervalAt, intervalsAndPoints, linesOf, timeAt } from './lines.ts';
import type { Fitting } from './losses.ts';
import { type Cell, fromText, tableText } from './spreadsheet.ts';
import { type TableLayout, tableLayout, unitOf } from './table-layout.ts';

interface Row {
  cells: string[];
  place: string;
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

function rowsOf(text: string, { delimiter, firstLine, header }: TableLayout, reading: Reading): Row[] {
  let from = 0;
  for (let line = 1; line < firstLine; line++) from = text.indexOf('\n', from) + 1 || text.length;
  const body = text.slice(from);
  checkLength(body, firstLine, reading);
  let line = firstLine;
  const rows: Row[] = [];
  try {
    const records: string[][] = parse(body, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      // Where the header has a space after each separator, the cells have too.
      ltrim: header.length > 1 && header.slice(1).every((name) => name.startsWith(' ')),
    });
    for (const cells of records) {
      rows.push({ cells, place: `line ${line}` });
      line += cells.join('').split('\n').length;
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
    return Array.from(lines, (one) => ({ cells: one.text.split(delimiter), place: one.place }));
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
export function readTable(text: string, reading: Reading): Draft {
  const layout = tableLayout(text);
  if (!layout) throw reading.refusal('', 'no columns of times were found. Add a header such as: tier,start,end,text');
  const { header } = layout;
  const rows = rowsOf(text, layout, reading).filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
  const units = rows[0]?.cells.every((cell) => UNIT_CELL.test(cell.trim())) ? rows.shift()?.cells : undefined;
  if (/^(total|sum)s?:?$/i.test(rows.at(-1)?.cells[0].trim() ?? '') && rows.at(-2)?.cells[0] !== rows.at(-1)?.cells[0])
    reading.warn(rows.pop()?.place ?? '', 'the row of totals was not read.');
  if (layout.text < 0) reading.warn('header', 'no column holds labels, so all are blank.');
  const [perSecond, durationPerSecond] = [layout.start, layout.duration].map((column) =>
    unitsPerSecond(`${header[column] ?? ''} ${units?.[column] ?? ''}`, reading),
  );
  const tiers = new Map<string, Interval[]>();
  const files = new Set<string>();
  for (const { cells, place } of rows) {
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
    if (!tiers.has(name)) tiers.set(name, []);
    tiers.get(name)?.push(item);
  }
  const hasUnit = header.length === 0 || units !== undefined || /\b(s|secs?|seconds)\b/i.test(header[layout.start]);
  const names = header.map((name) => name.trim().toLowerCase());
  const isWhisper = layout.tier < 0 && ['start', 'end', 'text'].every((name) => names.includes(name));
  if (perSecond === 1 && !hasUnit && countsMilliseconds([...tiers.values()].flat(), isWhisper, reading)) {
    for (const item of [...tiers.values()].flat()) [item.start, item.end] = [item.start / 1000, item.end / 1000];
    if (isWhisper)
      return draftOfCues(
        [...tiers].flatMap(([speaker, items]) => items.map((item) => ({ ...item, speaker }))),
        reading,
      );
  }
  return { tiers: [...tiers].flatMap(([name, items]) => intervalsAndPoints(name, items)) };
}

export function writeTable({ start, tiers }: Annotation, fitting: Fitting, delimiter: string): string {
  const names = fitting.distinctNames(tiers);
  if (start > 0) fitting.lose('a start after zero', 'the annotation will begin at 0 s');
  const rows = tiers.flatMap((tier, i): Cell[][] => {
    if (tier.items.length === 0) fitting.lose('empty tiers', `${quoted(tier.name)} will be left out`);
    return tier.items.map((item) =>
      'time' in item ? [names[i], item.time, undefined, item.text] : [names[i], item.start, item.end, item.text],
    );
  });
  return tableText([['tier', 'start', 'end', 'text'], ...rows], delimiter);
}
