import { readTurns } from '../annotation/turns.ts';
import { count } from '../count.ts';
import { type Cue, draftOfCues, withEnds, withLabelsRead } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, type Line, linesOf, parseTime, timeAt } from './lines.ts';

const CLOCK = String.raw`\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d{1,6})?`;
const TIMES = String.raw`(?<start>${CLOCK})(?:\s?(?:--?>|[-–])\s?(?<end>${CLOCK}))?`;
const NAME = String.raw`(?<name>\p{L}[^\n:[\]()]{0,59}?(?: \(\p{L}[^\n:()]{0,39}\))?)`;

/** As in `[00:01.5] text`, `[0:01 --> 0:03] A: text` and `A (0:01): text`. */
const BRACKETED = new RegExp(String.raw`^\s*(?:${NAME}:?\s+)?[[(]${TIMES}[\])]:?`, 'u');
/** As in `00:00:01 text`, or a line that holds just a time, or a name and a time. "10:30 is late" is none. */
const BARE = [
  new RegExp(String.raw`^\s*(?=\d+:\d\d:\d\d)${TIMES}(?=\s|$)`, 'u'),
  new RegExp(String.raw`^\s*(?:${NAME}(?:\s\s+|\t))?${TIMES}\s*$`, 'u'),
];

/** As in `text [0:05]`, `text (0:01-0:05)` and f4's `text #00:00:05-3#`, whose last figure is tenths. */
const TRAILING = [
  new RegExp(String.raw`[[(]${TIMES}[\])]\s*$`, 'u'),
  /#(?<start>\d\d:\d\d:\d\d(?:[-.,]\d{1,3})?)#\s*$/,
];
/** A stamp is looked for this near to the end of a line. */
const LONGEST_STAMP = 60;

function trailingStampOf(line: string): { said: string; start?: string; end: string } | undefined {
  const whole = line.trimEnd();
  const stamp = TRAILING.map((pattern) => pattern.exec(whole.slice(-LONGEST_STAMP))).find(Boolean);
  if (!stamp?.groups) return undefined;
  const { start, end } = stamp.groups;
  const said = whole.slice(0, -stamp[0].length);
  return end === undefined ? { said, end: start.replace('-', '.') } : { said, start, end };
}

/** Whether most lines end in a time, and the times rise. One that is only mentioned, as in "we left (10:30)", does neither. */
function hasTrailingStamps(lines: readonly string[]): boolean {
  const ends = lines.flatMap((line) => trailingStampOf(line)?.end ?? []).map((time) => parseTime(time));
  const rises = ends.filter((time, i) => time >= ends[i - 1]).length;
  const isMarked = lines.some((line) => TRAILING[1].test(line));
  return isMarked || (rises > 0 && rises >= 0.8 * (ends.length - 1) && 2 * ends.length >= lines.length);
}

/** Each stamp ends what was said since the last. Words after the last stamp run to the end of the recording. */
function cuesBeforeStamps(lines: Iterable<Line>, reading: Reading): Cue[] {
  const cues: Cue[] = [];
  let [said, from, time] = [[] as string[], 0, 0];
  for (const { text, place } of lines) {
    const stamp = trailingStampOf(text);
    said.push(stamp?.said ?? text);
    if (!stamp) continue;
    const end = timeAt(stamp.end, place, reading);
    // A remark thrown in may be stamped no later than the turn before it.
    if (end > time) from = time;
    const times = [stamp.start ?? String(Math.min(from, end)), stamp.end];
    cues.push(intervalAt(times, 1, said.join('\n'), place, reading));
    [said, time] = [[], Math.max(time, end)];
  }
  return [...cues, ...withEnds([{ start: time, text: said.join('\n') }], reading)];
}

function stampOf(line: string): RegExpExecArray | undefined {
  const stamp = [BRACKETED, ...BARE].map((pattern) => pattern.exec(line)).find(Boolean) ?? undefined;
  // Words before a time in brackets are a name only if they are marked as one, or are all of the line.
  const isSentence =
    stamp?.groups?.name && !/:\s+[[(]|[\])]:/.test(stamp[0]) && stamp[0].length < line.trimEnd().length;
  return isSentence ? undefined : stamp;
}

/** `Anna (0:05)` heads a turn only if words follow it. Before another such line, it is itself what was said. */
function opensWithStamp([first = '', second = '']: readonly string[]): boolean {
  const isSaid = stampOf(first)?.groups?.name && trailingStampOf(first) && trailingStampOf(second);
  return stampOf(first) !== undefined && !isSaid;
}

const MOST_HEADER_LINES = 30;
const LATEST_FIRST_STAMP_SECONDS = 600;
/** Teams writes such a line where a turn would be. */
const NOTICE = /^.{1,80} (started|stopped) transcription\s*$/;

/** The index of the first line that begins with a stamp; -1 if stamps do not begin lines. Below a header, two must. */
function firstStamped(lines: readonly string[]): number {
  if (opensWithStamp(lines)) return 0;
  const first = lines.slice(0, MOST_HEADER_LINES).findIndex(stampOf);
  const times = lines.flatMap((line) => stampOf(line)?.groups?.start ?? []).map((time) => parseTime(time));
  const rises = times.length > 1 && times.every((time, i) => i === 0 || time >= times[i - 1]);
  // Below turns that have no stamp, one marks only how far the transcriber had got.
  const isHeader =
    first > 0 &&
    readTurns(lines.slice(0, first).join('\n')).turns.length < 2 &&
    lines.slice(0, first).join(' ').split(/\s+/).length < 100;
  return rises && isHeader && times[0] < LATEST_FIRST_STAMP_SECONDS && opensWithStamp(lines.slice(first)) ? first : -1;
}

export function hasBracketedStamp(lines: readonly string[]): boolean {
  const first = firstStamped(lines);
  return first >= 0 && BRACKETED.test(lines[first]);
}

export function hasStamps(lines: readonly string[]): boolean {
  return firstStamped(lines) >= 0 ? lines.filter(stampOf).length > 1 : hasTrailingStamps(lines);
}

/** Plain text with time stamps at the start of lines, where a line with none goes on from the last, or at their ends. */
export function readStampedText(text: string, reading: Reading): Draft {
  const all = [...linesOf(text, reading)].filter((line) => !NOTICE.test(line.text));
  const top = all.slice(0, 2 * MOST_HEADER_LINES).map((line) => line.text);
  const first = firstStamped(top);
  const ended = top.findIndex(trailingStampOf);
  const header =
    first >= 0
      ? first
      : Math.min(ended, readTurns(top.map((line) => trailingStampOf(line)?.said || line).join('\n')).headerLines);
  if (header > 0) reading.warn(all[0].place, `a header of ${count(header, 'line')} was left out.`);
  const lines = all.slice(Math.max(0, header));
  if (first < 0) return draftOfCues(withLabelsRead(cuesBeforeStamps(lines, reading), reading), reading);
  const cues: (Omit<Cue, 'end'> & { end?: number })[] = [];
  for (const { text: line, place } of lines) {
    const stamp = stampOf(line);
    if (!stamp?.groups) {
      cues[cues.length - 1].text += `\n${line}`;
      continue;
    }
    const { start, end, name } = stamp.groups;
    const times = intervalAt([start, end ?? start], 1, line.slice(stamp[0].length), place, reading);
    cues.push({ ...times, end: end === undefined ? undefined : times.end, speaker: name ?? cues.at(-1)?.speaker });
  }
  return draftOfCues(withLabelsRead(withEnds(cues, reading), reading), reading);
}
