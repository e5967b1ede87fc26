// The table of measurements as text. Rows are written down recording by recording, and finished once all speakers are known.
import { type Cell, csvFile, type Dialect, tableText } from '../formats/spreadsheet.ts';
import { CONTEXT, type Column, FIRST, LATER, lastColumns, pointColumns, rounded, VALUES, VOICE } from './columns.ts';
import type { TrackFrame } from './measure.ts';
import type { Normaliser, VowelValues } from './normalising.ts';
import type { Row } from './row.ts';
import type { Timing } from './timing.ts';

/** The further sets of columns. */
export interface Extras {
  context?: boolean;
  voice?: boolean;
}

export interface Layout extends Timing, Extras {
  /** The user's own columns in the table of speakers. */
  speakerColumns?: readonly string[];
  dialect?: Dialect;
}

/** What only all the recordings together tell, for the columns of context. */
export interface Corpus {
  /** By voice. */
  normalisers: ReadonlyMap<string, Normaliser>;
  otherTiers: readonly string[];
}

/** A row's cells as text. With whole tracks, those before and after a frame's are held only once. */
export interface WrittenRow {
  before: string;
  /** A line for each. */
  frames?: string;
  after: string;
  /** What the cells that need the corpus are made from. */
  open?: VowelValues & { voice: string; others: Record<string, string> };
}

const NO_CORPUS: Corpus = { normalisers: new Map(), otherTiers: [] };
/** These are numbers, and need no quotes. */
const TRACK = ['time', 'percent', ...VALUES.map((key) => `${key}_track`)];
const NORMALISED = ['f1_lobanov', 'f2_lobanov', 'f1_nearey', 'f2_nearey', 'f0_semitones_speaker'];
/** So many characters are made into one text at a time. */
const PIECE_LENGTH = 1 << 20;

function trackCells({ start, end }: Row, frame: TrackFrame): Cell[] {
  const percent = (100 * (frame.time - start)) / (end - start);
  return [rounded(frame.time, 6), rounded(percent, 2), ...VALUES.map((key) => rounded(frame[key], 2))];
}

const trackNames = ({ trackStepMs }: Layout): string[] => (trackStepMs === undefined ? [] : TRACK);

function columnsOf(layout: Layout): Record<'before' | 'after', Column[]> {
  const { speakerColumns = [], points = [] } = layout;
  const later = [...LATER, ...pointColumns(points)];
  const taken = new Set([...[...FIRST, ...later].map(([name]) => name), ...trackNames(layout)]);
  const own = speakerColumns.map(
    (name): Column => [taken.has(name) ? `speaker_${name}` : name, ({ person }): Cell => person.columns[name]],
  );
  return {
    before: [...FIRST, ...own, ...later],
    after: [...lastColumns(points), ...(layout.context ? CONTEXT : []), ...(layout.voice ? VOICE : [])],
  };
}

function columnNames(layout: Layout, { otherTiers }: Corpus): string[] {
  const [before, after] = Object.values(columnsOf(layout)).map((columns) => columns.map(([name]) => name));
  const ofCorpus = layout.context ? [...NORMALISED, ...otherTiers.map((name) => `tier_${name}`)] : [];
  // These came later than the user's own columns, and so give way to them.
  const yielding = (name: string): string =>
    layout.speakerColumns?.includes(name) ? (name === 'person' ? 'person_name' : `token_${name}`) : name;
  return [...before, ...trackNames(layout), ...[...after, ...ofCorpus].map(yielding)];
}

export function measurementsHeader(layout: Layout = {}, corpus: Corpus = NO_CORPUS): string {
  return csvFile([columnNames(layout, corpus)], layout.dialect);
}

function openCells({ f0, f1, f2, voice = '', kind, context }: Row): NonNullable<WrittenRow['open']> {
  return { voice, others: context?.others ?? {}, f0, ...(kind === 'vowel' && { f1, f2 }) };
}

/** The lines of the table as records, by the names of the columns. An empty cell is null. */
export function measurementRecords(
  rows: readonly Row[],
  layout: Layout,
  corpus: Corpus,
): Record<string, number | string | null>[] {
  const [names, columns] = [columnNames(layout, corpus), columnsOf(layout)];
  return rows.flatMap((row) => {
    const [before, after] = Object.values(columns).map((some) => some.map(([, cell]) => cell(row)));
    const last = layout.context ? corpusCells(openCells(row), corpus) : [];
    const frames = layout.trackStepMs === undefined ? [[]] : Array.from(row.track, (frame) => trackCells(row, frame));
    return frames.map((frame) =>
      Object.fromEntries(
        [...before, ...frame, ...after, ...last].map((cell, i) => [names[i], cell === '' ? null : (cell ?? null)]),
      ),
    );
  });
}

export function rowWriter(layout: Layout = {}): (row: Row) => WrittenRow {
  const { before, after } = columnsOf(layout);
  const textOf = (columns: Column[], row: Row): string =>
    lineOf(
      columns.map(([, cell]) => cell(row)),
      layout.dialect,
    );
  return (row) => {
    const frames =
      layout.trackStepMs === undefined
        ? undefined
        : Array.from(row.track, (frame) => trackCells(row, frame).join()).join('\n');
    const open = layout.context ? openCells(row) : undefined;
    return { before: textOf(before, row), frames, after: textOf(after, row), open };
  };
}

/** Numbers need no quotes, and the same few labels come again and again. */
const quoted = new Map<string, string>();
const MOST_QUOTED = 20_000;

function lineOf(cells: readonly Cell[], dialect?: Dialect): string {
  if (quoted.size > MOST_QUOTED) quoted.clear();
  const textOf = (cell: Cell): Cell => {
    if (typeof cell !== 'string' || cell === '') return cell;
    const text = quoted.get(`${dialect} ${cell}`) ?? tableText([[cell]], ',', dialect).slice(0, -1);
    quoted.set(`${dialect} ${cell}`, text);
    return text;
  };
  return cells.map(textOf).join();
}

function corpusCells(
  { voice, f0, f1, f2, others }: NonNullable<WrittenRow['open']>,
  { normalisers, otherTiers }: Corpus,
): Cell[] {
  const by = normalisers.get(voice);
  const values = [by?.lobanov('f1', f1), by?.lobanov('f2', f2), by?.nearey(f1), by?.nearey(f2), by?.semitones(f0)];
  return [
    ...values.map((value) => rounded(value, 4)),
    ...otherTiers.map((name) => (Object.hasOwn(others, name) ? others[name] : '')),
  ];
}

/** The lines of CSV below the header, in pieces: a line per row, or with whole tracks a line per frame. */
export function* finishedLines(
  rows: Iterable<WrittenRow>,
  { dialect }: Layout = {},
  corpus = NO_CORPUS,
): Generator<string> {
  let piece = '';
  for (const { before, frames, after, open } of rows) {
    const ending = open ? `${after},${lineOf(corpusCells(open, corpus), dialect)}` : after;
    for (const frame of frames?.split('\n') ?? [undefined])
      piece += `${before},${frame === undefined ? '' : `${frame},`}${ending}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

export function measurementLines(rows: readonly Row[], layout: Layout = {}): Generator<string> {
  return finishedLines(rows.map(rowWriter(layout)), layout);
}
