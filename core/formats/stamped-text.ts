import { type Cue, draftOfCues, withEnds, withLabelsRead } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt, linesOf } from './lines.ts';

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

function stampOf(line: string): RegExpExecArray | undefined {
  const stamp = [BRACKETED, ...BARE].map((pattern) => pattern.exec(line)).find(Boolean) ?? undefined;
  // Words before a time in brackets are a name only if they are marked as one, or are all of the line.
  const isSentence =
    stamp?.groups?.name && !/:\s+[[(]|[\])]:/.test(stamp[0]) && stamp[0].length < line.trimEnd().length;
  return isSentence ? undefined : stamp;
}

export function hasBracketedStamp(firstLine = ''): boolean {
  return BRACKETED.test(firstLine) && stampOf(firstLine) !== undefined;
}

export function hasStamps(lines: readonly string[]): boolean {
  return stampOf(lines[0] ?? '') !== undefined && lines.filter(stampOf).length > 1;
}

/** Plain text with time stamps at the start of lines. A line with none goes on from the last. */
export function readStampedText(text: string, reading: Reading): Draft {
  const cues: (Omit<Cue, 'end'> & { end?: number })[] = [];
  for (const { text: line, place } of linesOf(text, reading)) {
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
