import { stringify } from 'csv-stringify/browser/esm/sync';
import type { Annotation, Interval } from '../annotation/annotation.ts';
import { speakerOfTier } from '../annotation/speaker-tiers.ts';
import { quoted, Reading } from './draft.ts';
import { clockOf, parseTime } from './lines.ts';
import type { Fitting, Source, WriteHints } from './losses.ts';
import { itemsOf, matchItems, matchTiers } from './source-match.ts';
import { asText, type Cell, fromText, tableText } from './spreadsheet.ts';
import { otherColumns, parseTable, type TableDocument, type TableItem, type TableRow } from './table.ts';
import { isSpaced, roleOfColumn, unitOf } from './table-layout.ts';

const OWN_HEADER = ['tier', 'start', 'end', 'text'];

function newTable({ start, tiers }: Annotation, fitting: Fitting, delimiter: string): string {
  const names = fitting.distinctNames(tiers);
  if (start > 0) fitting.lose('a start after zero', 'the annotation will begin at 0 s');
  const rows = tiers.flatMap((tier, i): Cell[][] => {
    if (tier.items.length === 0) fitting.lose('empty tiers', `${quoted(tier.name)} will be left out`);
    return tier.items.map((item) =>
      'time' in item ? [names[i], item.time, undefined, item.text] : [names[i], item.start, item.end, item.text],
    );
  });
  return tableText([OWN_HEADER, ...rows], delimiter);
}

/** A time in the unit and the manner of the cells of its column. */
function timeCell(
  seconds: number,
  column: number,
  { layout, items, perSecond }: TableDocument,
  fitting: Fitting,
): string {
  const examples = items.slice(0, 20).map(({ row }) => row.cells[column] ?? '');
  const mark = examples.some((cell) => cell.includes(',')) ? ',' : '.';
  const isClock = examples.some((cell) => cell.includes(':'));
  const unit = column === layout.start || column === layout.end ? undefined : unitOf(layout.header[column]);
  const isAsStart = unit === undefined || unit === unitOf(layout.header[layout.start]);
  const scale = isClock ? 1000 : isAsStart ? perSecond : unit === 'milliseconds' ? 1000 : 1;
  if (scale === 1) return String(Number(seconds.toFixed(12))).replace('.', mark);
  const units = Math.round(seconds * scale);
  if (Math.abs(units / scale - seconds) > 1e-9)
    fitting.lose('times finer than those of this table', 'they will be rounded');
  return isClock ? clockOf(units, mark) : String(units);
}

/** The cells of an item's row. Only those whose value has changed are written. */
function cellsOf(
  item: Interval,
  name: string,
  old: TableItem | undefined,
  table: TableDocument,
  fitting: Fitting,
): string[] {
  const { layout } = table;
  const cells = [...(old?.row.cells ?? layout.header.map(() => ''))];
  const put = (column: number, cell: string): void => {
    while (cells.length < column) cells.push('');
    if (column >= 0) cells[column] = cell;
  };
  if (item.text !== old?.text) put(layout.text, asText(item.text));
  if (!old) put(layout.file, table.items[0]?.row.cells[layout.file] ?? '');
  if (name !== old?.name) {
    const isOnlySpeaker = layout.tier < 0 || table.speakers.has(name);
    const speaker = layout.speaker < 0 ? '' : isOnlySpeaker ? name : speakerOfTier(name);
    put(layout.speaker, asText(speaker));
    put(layout.tier, asText(speaker === '' ? name : name.slice(speaker.length + ' - '.length)));
  }
  const timesOf = ({ start, end }: Interval): Record<string, number> => ({ start, end, duration: end - start });
  const roles = cells.map((_, column) =>
    column === layout.start
      ? 'start'
      : column === layout.end
        ? 'end'
        : column === layout.duration
          ? 'duration'
          : roleOfColumn(layout.header[column]),
  );
  for (const [column, role = ''] of roles.entries()) {
    const time = timesOf(item)[role];
    if (time === undefined || (old && Math.abs(time - timesOf(old)[role]) < 1e-9)) continue;
    const example = (old ?? table.items[0])?.row.cells[column];
    // A column "length" may say "short" or "long".
    if (![layout.start, layout.end].includes(column) && Number.isNaN(parseTime(example))) continue;
    put(column, role !== 'start' && item.end === item.start ? '' : timeCell(time, column, table, fitting));
  }
  return cells;
}

/** A table gets a column `tier` when it first holds a tier that its own columns cannot name. */
function withTierColumn(table: TableDocument): TableDocument {
  const { layout } = table;
  return { ...table, layout: { ...layout, header: [...layout.header, 'tier'], tier: layout.header.length } };
}

/** The rows that Juncture did not change stay as they are written, and the others keep their further cells. */
function changedTable({ tiers }: Annotation, given: TableDocument, fitting: Fitting, delimiter: string): string {
  const old = Array.from(
    Map.groupBy(given.items, ({ name }) => name),
    ([name, items]) => ({ name, items }),
  );
  const matches = matchTiers(old, tiers);
  const matched = new Set([...matches.values()].flat());
  const fresh = tiers.filter((tier) => !matched.has(tier));
  const isRenamed = [...matches].some(
    ([from, [to]]) => !to.name.startsWith(from.name) || (from.name === '' && !/^(\(|$)/.test(to.name)),
  );
  const needsColumn = given.layout.tier < 0 && (fresh.length > 0 || (isRenamed && given.layout.speaker < 0));
  const table = needsColumn ? withTierColumn(given) : given;
  const line = (cells: string[]): string => stringify([cells], { delimiter, eof: false });
  const isSameSeparator = delimiter === given.layout.delimiter;
  const lineOf = ({ cells, raw }: TableRow, now = cells): string => {
    const isSame = isSameSeparator && now.length === cells.length && now.every((cell, i) => cell === cells[i]);
    const padding = needsColumn && now.some(Boolean) ? Math.max(0, table.layout.header.length - now.length) : 0;
    return (isSame ? raw : line(now)) + delimiter.repeat(padding);
  };

  const lines = new Map(given.rows.map((row) => [row, [lineOf(row)]]));
  for (const { row } of given.items) lines.set(row, []);
  const last: string[] = [];
  for (const [from, now] of matches) {
    const name = /\(points\)$/.test(now[0].name) ? from.name : now[0].name;
    const { kept, added } = matchItems(from.items, now);
    for (const [item, to] of kept) lines.set(item.row, [lineOf(item.row, cellsOf(to, name, item, table, fitting))]);
    const inOrder = from.items.toSorted((a, b) => a.start - b.start);
    let at = 0;
    for (const item of added) {
      while (inOrder[at + 1]?.start <= item.start) at++;
      const neighbours = lines.get(inOrder[at].row) ?? [];
      const isFirst = item.start < (kept.get(inOrder[at]) ?? inOrder[at]).start;
      neighbours.splice(isFirst ? -1 : neighbours.length, 0, line(cellsOf(item, name, undefined, table, fitting)));
    }
  }
  for (const [i, name] of fitting
    .distinctNames(
      fresh,
      '',
      [...matched].map((tier) => tier.name),
    )
    .entries())
    for (const item of itemsOf(fresh[i])) last.push(line(cellsOf(item, name, undefined, table, fitting)));
  const lastRow = given.items.at(-1)?.row;
  const body = [...lines].flatMap(([row, own]) => (row === lastRow ? [...own, ...last] : own));

  const head = [...given.head];
  if (head.length > 0 && !isSameSeparator) head[head.length - 1] = line(given.layout.header.map(fromText));
  if (needsColumn) head[head.length - 1] += `${delimiter}${isSpaced(given.layout) ? ' ' : ''}tier`;
  return `${[...head, ...body].join('\n')}\n`;
}

/** The source, if changes can be written into it and it is worth that: it has further columns, or is the very file. */
function tableToChange({ text, name, hints, isReplaced }: Source): TableDocument | undefined {
  const table = parseTable(text, new Reading(name, hints));
  const { header, end, duration, text: labels, delimiter } = table.layout;
  const canHoldAll =
    header.length > 0 && labels >= 0 && Math.max(end, duration) >= 0 && delimiter !== ' ' && table.items.length > 0;
  const isOwn = header.join() === OWN_HEADER.join() && table.head.length === 1;
  return canHoldAll && !isOwn && (otherColumns(table).length > 0 || (isReplaced && !table.isWhisper))
    ? table
    : undefined;
}

export function writeTable(
  annotation: Annotation,
  fitting: Fitting,
  { source }: WriteHints,
  delimiter: ',' | '\t',
): string {
  const table = source && tableToChange(source);
  if (!table) return newTable(annotation, fitting, delimiter);
  fitting.isInSource = true;
  const own = table.layout.delimiter;
  return changedTable(annotation, table, fitting, (own === '\t') === (delimiter === '\t') ? own : delimiter);
}
