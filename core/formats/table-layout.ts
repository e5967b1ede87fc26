import { linesOf, parseTime } from './lines.ts';

/** Which column of a table holds what; -1 where none does. */
export interface TableLayout {
  delimiter: string;
  /** The number of the first line that holds an item. */
  firstLine: number;
  /** The cells of the header; none where there is no header. */
  header: string[];
  start: number;
  end: number;
  duration: number;
  text: number;
  tier: number;
  speaker: number;
  file: number;
}

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const MAX_TITLE_LINES = 20;
const MAX_HEADER_LENGTH = 4000;

/** Column names, in order of preference, once case, units and the word "time" are taken off. */
const NAMES = {
  start: ['start', 'begin', 'tmin', 'xmin', 'onset', 'from', 't1', 'beg', 'beginning', 'tstart', ''],
  end: ['end', 'tmax', 'xmax', 'offset', 'stop', 'to', 't2', 'finish', 'tend'],
  duration: ['duration', 'dur', 'length'],
  text: [
    'text',
    'label',
    'labels',
    'annotation',
    'mark',
    'value',
    'content',
    'transcription',
    'phone',
    'phoneme',
    'segment',
    'word',
    'name',
  ],
  tier: ['tier', 'tiername', 'layer', 'level', 'track', 'type'],
  speaker: ['speaker'],
  file: ['file', 'filename', 'recording'],
};
const UNIT = /^(times?|in|s|ss|secs?|seconds|ms|msec|millis|milliseconds|samples?|hh|mm)$/;

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** The unit that a column's name gives. ELAN calls seconds "ss.msec" and clock times "hh:mm:ss.ms". */
export function unitOf(name = ''): 'seconds' | 'milliseconds' | 'samples' {
  const words = wordsOf(name);
  if (words.some((word) => /^samples?$/.test(word))) return 'samples';
  return !words.includes('ss') && words.some((word) => /^(ms|msec|millis|milliseconds)$/.test(word))
    ? 'milliseconds'
    : 'seconds';
}

/** Where the header has a space after each separator, the cells have too. */
export function isSpaced({ header }: Pick<TableLayout, 'header'>): boolean {
  return header.length > 1 && header.slice(1).every((name) => name.startsWith(' '));
}

function keyOf(name: string): string | undefined {
  const words = wordsOf(name);
  const key = words.filter((word) => !UNIT.test(word)).join('');
  return key || words.includes('time') ? key : undefined;
}

/** Which of an item's times a column is named for. ELAN can give each in several units. A name such as "onset" may mean something else. */
export function roleOfColumn(name = ''): 'start' | 'end' | 'duration' | undefined {
  const key = keyOf(name);
  return (['start', 'end', 'duration'] as const).find(
    (role) => key && NAMES[role].includes(key) && !/^(onset|offset|length|from|to|stop)$/.test(key),
  );
}

function byHeader(header: string[]): Omit<TableLayout, 'delimiter' | 'firstLine'> | undefined {
  const keys = header.map(keyOf);
  const find = (role: keyof typeof NAMES): number =>
    NAMES[role].map((key) => keys.indexOf(key)).find((i) => i >= 0) ?? -1;
  const [start, end, duration, tier, speaker, file] = (
    ['start', 'end', 'duration', 'tier', 'speaker', 'file'] as const
  ).map(find);
  if (start < 0 || (end < 0 && duration < 0 && find('text') < 0)) return undefined;
  const others = keys.flatMap((key, i) =>
    key && ![start, end, duration, tier, speaker, file].some((j) => keys[j] === key) ? [i] : [],
  );
  return {
    header,
    start,
    end,
    duration,
    text: find('text') >= 0 ? find('text') : (others[0] ?? -1),
    tier,
    speaker,
    file,
  };
}

/** Two times side by side, with the label after them and perhaps the tier before, as ELAN exports them. */
function byContent(cells: string[]): Omit<TableLayout, 'delimiter' | 'firstLine'> | undefined {
  const times = cells.map(parseTime);
  const start = times.findIndex((time) => !Number.isNaN(time));
  // ELAN can give each time twice, as a clock time and in seconds.
  const end =
    cells[start]?.includes(':') && times[start + 1] === times[start] && !cells[start + 1].includes(':')
      ? start + 2
      : start + 1;
  if (start < 0 || start > 2 || cells.length < 3 || !(times[end] >= times[start])) return undefined;
  const hasLabelAfter = cells.length > end + 1;
  const text = hasLabelAfter ? cells.length - 1 : start - 1;
  return {
    header: [],
    start,
    end,
    duration: -1,
    text,
    tier: start > (hasLabelAfter ? 0 : 1) ? 0 : -1,
    speaker: -1,
    file: -1,
  };
}

function cellsOf(line: string, delimiter: string): string[] {
  const cells = [''];
  line.split('"').forEach((part, i) => {
    const [first, ...rest] = i % 2 === 1 ? [part] : part.split(delimiter);
    cells[cells.length - 1] += first;
    cells.push(...rest);
  });
  return cells;
}

/** Finds the separator and the header, below any title, or else the columns of a table that has no header. */
export function tableLayout(text: string): TableLayout | undefined {
  const lines: { text: string; number: number }[] = [];
  for (const line of linesOf(text))
    if (
      lines.push({ text: line.text.slice(0, MAX_HEADER_LENGTH), number: Number(line.place.slice(5)) }) > MAX_TITLE_LINES
    )
      break;
  for (const [index, line] of lines.entries())
    for (const delimiter of DELIMITERS) {
      const layout = byHeader(cellsOf(line.text, delimiter));
      if (!layout) continue;
      // A sentence can hold the words "from" and "to"; only a header has times below it.
      const below = lines.slice(index + 1, index + 6).map((row) => cellsOf(row.text, delimiter)[layout.start]);
      const isHeader =
        below.length === 0
          ? layout.end >= 0 && delimiter !== ' '
          : below.some((cell) => /^\s*'?[-+\u2212]?[.,]?\d/.test(cell ?? ''));
      if (isHeader) return { ...layout, delimiter, firstLine: line.number + 1 };
    }
  for (const delimiter of DELIMITERS.slice(0, -1)) {
    const layouts = lines.map((line) => byContent(cellsOf(line.text, delimiter)));
    const [first] = layouts;
    if (
      first &&
      layouts.filter((layout) => layout?.start === first.start).length > lines.length / 2 &&
      lines.length > 1
    )
      return { ...first, delimiter, firstLine: 1 };
  }
  return undefined;
}
