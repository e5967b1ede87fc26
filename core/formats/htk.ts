import type { Annotation, IntervalTier } from '../annotation/annotation.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { LIMITS } from './limits.ts';
import { intervalAt, type Line, linesOf, parseTime, splitWords } from './lines.ts';
import type { Fitting, WriteHints } from './losses.ts';

const UNITS_PER_SECOND = 1e7;
export const MLF_HEADER = '#!MLF!#';
/** A string in quotes, or any other word: SAMPA begins labels with quotes that it never closes. */
const FIELD = /"(?:[^"\\]|\\.){0,4000}"(?!\S)|'(?:[^'\\]|\\.){0,4000}'(?!\S)|\S+/g;

/** HTK writes the bytes of other letters than ASCII as octal escapes. */
function fromOctal(escapes: string): string {
  return new TextDecoder().decode(Uint8Array.from(escapes.split('\\').slice(1), (code) => Number.parseInt(code, 8)));
}

/** HTK doubles the backslash of X-SAMPA's symbols. Other tools write it once, so elsewhere in a bare word each one counts. */
const DOUBLED_BACKSLASH = /(?<=[hjlprsvxzBGHI-ORUX@3<>?!|=])\\\\(?=$|[`_:~=+-])/g;

function unquote(field: string): string {
  if (!/^(["']).*\1$/s.test(field)) {
    return field
      .replace(/(?:\\[0-3][0-7]{2})+/g, fromOctal)
      .replace(/^\\(?=["'])/, '')
      .replace(DOUBLED_BACKSLASH, '\\');
  }
  return field.slice(1, -1).replace(/(?:\\[0-3][0-7]{2})+|\\(.)/g, (all, plain?: string) => plain ?? fromOctal(all));
}

/** Whether HTK takes a bare word for a time or a score, as it would SAMPA's vowels 2 and 9. */
export const isHtkNumber = (word: string): boolean => /^(?:[\d+-][\d.eE+-]*)?\d$/.test(word);

const quote = (text: string): string =>
  /^$|^["';]|[\s\\]/.test(text) || isHtkNumber(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;

/** `start end label [score] {label [score]}`: each further label opens a unit of a higher level, such as a word. */
function readLevels(lines: Iterable<Line>, name: string, reading: Reading): IntervalTier[] {
  const tiers: IntervalTier[] = [];
  let levels: IntervalTier[] = [];
  for (const { text, place } of lines) {
    if (text.trim() === '///') {
      levels = []; // an alternative transcription follows
      continue;
    }
    const [times, rest] = splitWords(text, 2);
    const fields: string[] = rest.match(FIELD) ?? [''];
    const comment = fields.indexOf(';', 1);
    if (comment > 0) reading.warn(place, 'the comment after ";" was not read.', 'comment');
    const labels = fields
      .slice(0, comment > 0 ? comment : undefined)
      .filter((field, i) => i === 0 || Number.isNaN(parseTime(field)));
    const item = intervalAt(times, UNITS_PER_SECOND, '', place, reading);
    labels.forEach((label, level) => {
      if (!levels[level]) {
        levels[level] = {
          name: tiers.length === 0 ? name : `${name} level ${tiers.length + 1}`.trim(),
          kind: 'interval',
          items: [],
        };
        if (tiers.push(levels[level]) > LIMITS.nesting)
          throw reading.refusal(
            place,
            `there are over ${LIMITS.nesting} levels of labels. Put a label with spaces in quotes.`,
          );
      }
      levels[level].items.push({ ...item, text: unquote(label) });
    });
    for (const { items } of levels.slice(labels.length)) items[items.length - 1].end = item.end;
  }
  return tiers;
}

export function readHtk(text: string, reading: Reading): Draft {
  return { tiers: readLevels(linesOf(text, reading), '', reading) };
}

const stemOf = (path: string): string => (path.split(/[/\\]/).at(-1) ?? '').replace(/\.[^.]*$/, '');

/** A master label file may describe many recordings: the one named like the file is read, or else each as a tier. */
export function readMlf(text: string, reading: Reading): Draft {
  const entries: { name: string; lines: Line[] }[] = [];
  let isOpen = false;
  for (const line of linesOf(text, reading)) {
    const content = line.text.trim();
    if (content === MLF_HEADER || content === '.') isOpen = false;
    else if (isOpen && !content.startsWith('"')) entries[entries.length - 1].lines.push(line);
    else {
      if (!content.startsWith('"') && !Number.isNaN(parseTime(splitWords(content, 1)[0][0])))
        throw reading.refusal(
          line.place,
          'labels must follow the name of a recording. Add a line such as "*/name.lab".',
        );
      entries.push({ name: stemOf(content.replaceAll('"', '')), lines: [] });
      isOpen = true;
    }
  }
  if (isOpen) reading.warn('', 'the closing "." is missing, so the file may be cut short.');
  const own = entries.length === 1 ? entries[0] : entries.find(({ name }) => name === stemOf(reading.name));
  if (entries.length > 1)
    reading.warn(
      '',
      `it describes ${entries.length} recordings; ${own ? `only ${quoted(own.name)} was read` : 'each was read as a tier'}.`,
    );
  if (own) return { tiers: readLevels(own.lines, '', reading) };
  return { tiers: entries.flatMap(({ name, lines }) => readLevels(lines, name, reading)) };
}

export function writeHtk(annotation: Annotation, fitting: Fitting): string {
  return fitting
    .inUnits(fitting.oneTier(annotation), UNITS_PER_SECOND, '100 ns')
    .map(({ start, end, text }) => `${start} ${end} ${quote(fitting.oneLine(text))}\n`)
    .join('');
}

export function writeMlf(annotation: Annotation, fitting: Fitting, { name = '*' }: WriteHints): string {
  return `${MLF_HEADER}\n"*/${name.replace(/["\n]/g, '?')}.lab"\n${writeHtk(annotation, fitting)}.\n`;
}
