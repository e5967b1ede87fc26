import type { SpeakerRow } from '../corpus/speaker-table.ts';
import { type Cell, csvFile, type Dialect, tableText } from '../formats/spreadsheet.ts';
import type { Edge } from './edges.ts';
import type { Measurement, TrackFrame, Values } from './measure.ts';
import type { Timing } from './timing.ts';

/** A measurement, with where it comes from. */
export interface Row extends Measurement {
  file: string;
  /** The label that the recording has for the person. */
  speaker: string;
  person: SpeakerRow;
  /** From 0; absent for the mix of several. */
  channel?: number;
  startEdge?: Edge;
  endEdge?: Edge;
}

export interface Layout extends Timing {
  /** The user's own columns in the table of speakers. */
  speakerColumns?: readonly string[];
  dialect?: Dialect;
}

type Column = [name: string, cell: (row: Row) => Cell];

const VALUES = ['f0', 'f1', 'f2', 'f3', 'intensity'] as const;
/** So many lines are made into one text at a time. */
const LINES_AT_ONCE = 2000;

function rounded(value: number | undefined, decimals: number): number | undefined {
  return value !== undefined && Number.isFinite(value) ? Number(value.toFixed(decimals)) : undefined;
}

function valueColumns(suffix: string, valuesOf: (row: Row) => Values): Column[] {
  return VALUES.map((key) => [key + suffix, (row): Cell => rounded(valuesOf(row)[key], 2)]);
}

function textColumns(...keys: ('file' | 'tier' | 'label' | 'word' | 'previous' | 'next' | 'utterance')[]): Column[] {
  return keys.map((key) => [key, (row): Cell => row[key]]);
}

function edgeColumns(side: 'start' | 'end'): Column[] {
  return [
    [`${side}_checked`, (row): Cell => row[`${side}Edge`]?.checked],
    [`${side}_confidence`, (row): Cell => rounded(row[`${side}Edge`]?.confidence, 3)],
  ];
}

const FIRST: Column[] = [
  ...textColumns('file', 'tier', 'label'),
  ['start', ({ start }): Cell => start],
  ['end', ({ end }): Cell => end],
  ['duration', ({ start, end }): Cell => rounded(end - start, 9)],
  ...valueColumns('', (row) => row),
  ...textColumns('word', 'previous', 'next'),
  ['speaker', ({ speaker }): Cell => speaker],
];

const LATER: Column[] = [
  ['channel', ({ channel }): Cell => (channel === undefined ? 'mix' : channel + 1)],
  ['stress', ({ stress }): Cell => stress],
  ...textColumns('utterance'),
  ...edgeColumns('start'),
  ...edgeColumns('end'),
  ...[0, 1, 2].map((n): Column => [`b${n + 1}`, ({ bandwidths }): Cell => rounded(bandwidths[n], 2)]),
  ['cog', ({ moments }): Cell => rounded(moments?.centreOfGravityHz, 2)],
  ['sd', ({ moments }): Cell => rounded(moments?.deviationHz, 2)],
  ['skewness', ({ moments }): Cell => rounded(moments?.skewness, 4)],
  ['kurtosis', ({ moments }): Cell => rounded(moments?.kurtosis, 4)],
  ['closure', ({ stop }): Cell => rounded(stop && stop.closure.end - stop.closure.start, 6)],
  ['vot', ({ vot }): Cell => rounded(vot, 6)],
  ...valueColumns('_mean', ({ means }) => means),
  ['pitch_floor', ({ settings }): Cell => settings.pitchFloorHz],
  ['pitch_ceiling', ({ settings }): Cell => settings.pitchCeilingHz],
  [
    'formant_ceiling',
    ({ settings, analysis }): Cell => (analysis === 'left out' ? undefined : settings.formantCeilingHz),
  ],
  ['analysis', ({ analysis }): Cell => analysis],
  ['doubtful', ({ doubtful }): Cell => (doubtful === undefined ? undefined : doubtful ? 'yes' : 'no')],
];

/** With whole tracks, these follow the row's own columns in the line of each frame. They are numbers, and need no quotes. */
const TRACK = ['time', 'percent', ...VALUES.map((key) => `${key}_track`)];

function trackCells({ start, end }: Row, frame: TrackFrame): Cell[] {
  const percent = (100 * (frame.time - start)) / (end - start);
  return [rounded(frame.time, 6), rounded(percent, 2), ...VALUES.map((key) => rounded(frame[key], 2))];
}

const trackNames = ({ trackStepMs }: Layout): string[] => (trackStepMs === undefined ? [] : TRACK);

function columnsOf(layout: Layout): Column[] {
  const { speakerColumns = [], points = [] } = layout;
  const later = [...LATER, ...points.flatMap((percent, i) => valueColumns(`_${percent}`, (row) => row.points[i]))];
  const taken = new Set([...[...FIRST, ...later].map(([name]) => name), ...trackNames(layout)]);
  const own = speakerColumns.map(
    (name): Column => [taken.has(name) ? `speaker_${name}` : name, ({ person }): Cell => person.columns[name]],
  );
  return [...FIRST, ...own, ...later];
}

/** The last columns of all. Each gives way to one of the user's own that has its name. */
const lastHeadings = ({ speakerColumns }: Layout): string[] => [
  speakerColumns?.includes('person') ? 'person_name' : 'person',
  speakerColumns?.includes('draft') ? 'text_draft' : 'draft',
];
const lastCells = ({ person, draft }: Row): Cell[] => [person.name, draft ? 'yes' : 'no'];

export function measurementsHeader(layout: Layout = {}): string {
  return csvFile(
    [[...columnsOf(layout).map(([name]) => name), ...trackNames(layout), ...lastHeadings(layout)]],
    layout.dialect,
  );
}

/** The lines of CSV below the header, in pieces: a line per row, or with whole tracks a line per frame. */
export function* measurementLines(rows: readonly Row[], layout: Layout = {}): Generator<string> {
  const columns = columnsOf(layout);
  const cellsOf = (row: Row): Cell[] => columns.map(([, cell]) => cell(row));
  const textOf = (cells: Cell[][]): string => tableText(cells, ',', layout.dialect);
  if (layout.trackStepMs === undefined) {
    for (let first = 0; first < rows.length; first += LINES_AT_ONCE)
      yield textOf(rows.slice(first, first + LINES_AT_ONCE).map((row) => [...cellsOf(row), ...lastCells(row)]));
    return;
  }
  const lines: string[] = [];
  for (const row of rows) {
    const [own, ending] = [textOf([cellsOf(row)]).slice(0, -1), textOf([['', ...lastCells(row)]])];
    for (const frame of row.track)
      if (lines.push(`${own},${trackCells(row, frame).join()}${ending}`) === LINES_AT_ONCE)
        yield lines.splice(0).join('');
  }
  yield lines.join('');
}
