import { type Cue, draftOfCues, withEnds, withLabelsRead } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, type Line, linesOf, parseTime, timeAt } from './lines.ts';

const CLOCK = String.raw`\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d{1,6})?`;
const TIMES = String.raw`(?<start>${CLOCK})(?:\s?(?:--?>|[-–])\s?(?<end>${CLOCK}))?`;
const NAME = String.raw`(?<name>\p{L}[^\n:[\]()]{0,39}?)`;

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

export function hasBracketedStamp(lines: readonly string[]): boolean {
  return opensWithStamp(lines) && BRACKETED.test(lines[0]);
}

export function hasStamps(lines: readonly string[]): boolean {
  return opensWithStamp(lines) ? lines.filter(stampOf).length > 1 : hasTrailingStamps(lines);
}

/** Plain text with time stamps at the start of lines, where a line with none goes on from the last, or at their ends. */
export function readStampedText(text: string, reading: Reading): Draft {
  const lines = [...linesOf(text, reading)];
  if (!opensWithStamp(lines.slice(0, 2).map((line) => line.text)))
    return draftOfCues(withLabelsRead(cuesBeforeStamps(lines, reading)), reading);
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
  const timed = withEnds(cues, reading);
  return draftOfCues(timed.some(({ speaker }) => speaker) ? timed : withLabelsRead(timed), reading);
}
