import { type Cue, draftOfCues, withEnds, withLabelsRead } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { parseJson, type Value } from './json.ts';
import { parseTime } from './lines.ts';

/** Whisper hears this much at a time. */
const WINDOW_SECONDS = 30;
/** A segment may begin this long before the last has ended. */
const OVERLAP_SECONDS = 1;
const LISTS = ['speakers', 'segments', 'transcription', 'chunks'];

type Segment = Omit<Cue, 'end'> & { end?: number };

/** Whisper's text comes before its segments, and may be longer than the beginning by which a file is judged. */
export function isWhisperJson(beginning: string): boolean {
  return (
    /("(segments|transcription|chunks)"\s*:\s*\[\s*\]|("(segments|transcription|chunks)"\s*:\s*|^(?=[\s\S]{0,2000}"text"))\[\s*\{[\s\S]{0,2000}?"(start|end|offsets|timestamps?)"\s*:)/.test(
      beginning,
    ) ||
    (/^\{[^{[]{0,500}?"text"\s*:\s*"/.test(beginning) && !beginning.trimEnd().endsWith('}'))
  );
}

/** Undefined where the recogniser gave no time. */
function secondsOf(time: Value, perSecond: number): number | undefined {
  if (time.raw === undefined || time.raw === null) return undefined;
  const written = typeof time.raw === 'string' ? parseTime(time.raw) : Number.NaN;
  return (Number.isNaN(written) ? time.number() : written) / perSecond;
}

function timesOf(segment: Value): (number | undefined)[] {
  const [offsets, clocks, pair] = ['offsets', 'timestamps', 'timestamp'].map((key) => segment.get(key));
  if (offsets.raw) return ['from', 'to'].map((edge) => secondsOf(offsets.get(edge), 1000));
  if (clocks.raw) return ['from', 'to'].map((edge) => secondsOf(clocks.get(edge), 1));
  return (pair.raw ? [pair.get('0'), pair.get('1')] : [segment.get('start'), segment.get('end')]).map((time) =>
    secondsOf(time, 1),
  );
}

/** Some versions of Transformers count time from the start of each window. */
function onOneClock(segments: Segment[], reading: Reading): Segment[] {
  if (segments.some(({ start, speaker }) => start > WINDOW_SECONDS || speaker !== undefined)) return segments;
  let [offset, reached] = [0, 0];
  const startAgain = (): void => {
    offset += WINDOW_SECONDS;
    reading.warn(
      '',
      `the times start again every ${WINDOW_SECONDS} s, and were counted on in the order of the file.`,
      'windows',
    );
  };
  return segments.map((segment, i) => {
    const isEarlier = segment.start + offset < reached - OVERLAP_SECONDS;
    if (isEarlier && (segment.start <= segments[i - 1].start || segment.start < OVERLAP_SECONDS)) startAgain();
    const start = segment.start + offset;
    if (segment.end !== undefined && segment.end < segment.start - WINDOW_SECONDS / 2) startAgain();
    const end = segment.end === undefined ? undefined : segment.end + offset;
    reached = Math.max(start, end ?? start);
    return { ...segment, start, end };
  });
}

/** The `segments` of Whisper and WhisperX, the `transcription` of whisper.cpp, the `chunks` of Transformers, or a bare list. */
export function readWhisper(text: string, reading: Reading): Draft {
  // Python writes scores that are no numbers as JSON does not allow.
  const root = parseJson(text.replace(/("\w{1,40}":\s?)-?(NaN|Infinity)\b/g, '$1null'), reading);
  const lists = [root, ...LISTS.map((key) => root.get(key))].filter(({ raw }) => Array.isArray(raw));
  const list =
    lists.find((each) => each.get('0').get('text').raw !== undefined) ?? lists.at(-1) ?? root.get('segments');
  const segments: Segment[] = [];
  for (const segment of list.list()) {
    // whisper.cpp can mark where the voice changes, without saying to whose.
    const said = segment.get('text').text().replaceAll('[SPEAKER_TURN]', '');
    if (said.trim() === '') continue;
    const [start, end] = timesOf(segment);
    const [last, speaker] = [segments.at(-1), segment.get('speaker').raw ?? undefined];
    if (start === undefined)
      reading.warn('', `"${said.trim().slice(0, 40)}" has no start, and was put after the segment before it.`, 'start');
    segments.push({
      start: start ?? last?.end ?? last?.start ?? 0,
      end,
      text: said,
      speaker: speaker === undefined ? undefined : String(speaker),
    });
  }
  const forwards = onOneClock(segments, reading).map((segment) => {
    if (segment.end === undefined || segment.end >= segment.start) return segment;
    reading.warn(
      `at ${segment.start} s`,
      'a segment ends before it starts, and was ended where the next begins.',
      'end',
    );
    return { ...segment, end: undefined };
  });
  return draftOfCues(withLabelsRead(withEnds(forwards, reading), reading), reading);
}
