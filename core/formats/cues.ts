import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { doubtfulLabels, labelsOf } from '../annotation/speaker-labels.ts';
import { UTTERANCE_TIER } from '../annotation/utterances.ts';
import type { Draft, Reading } from './draft.ts';

/** An utterance of a subtitle file or a timed transcript. */
export interface Cue extends Interval {
  speaker?: string;
}

/** A cue with no length gets this, so that its words are not lost. */
const LEAST_SECONDS = 0.01;

export const onOneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Takes labels such as `A:` or `(speaker 0)` off the cues' lines, unless the cues name their speakers. A label holds until the next. */
export function withLabelsRead(cues: readonly Cue[], reading: Reading): Cue[] {
  if (cues.some(({ speaker }) => speaker)) return [...cues];
  const lines = cues.flatMap((cue) =>
    cue.text
      .split('\n')
      .filter((line) => line.trim() !== '')
      .map((text, i) => ({ cue, text, opens: i === 0 })),
  );
  const { labels, doubtful } = labelsOf(lines);
  for (const warning of doubtfulLabels(doubtful)) reading.warn('', warning);
  const first = labels.findIndex(Boolean);
  if (first < 0) return [...cues];
  if (first > 0)
    reading.warn(
      `at ${lines[0].cue.start} s`,
      `what is said before the first speaker's label is in tier "${UTTERANCE_TIER}".`,
    );
  let speaker: string | undefined;
  return lines.map(({ cue, text }, i) => {
    speaker = labels[i]?.speaker ?? speaker;
    return { ...cue, speaker, text: labels[i]?.text ?? text };
  });
}

function withoutOverlaps(cues: readonly Cue[], name: string, reading: Reading): Interval[] {
  const items: Interval[] = [];
  for (const { start, end, text } of cues.toSorted((a, b) => a.start - b.start)) {
    const last = items.at(-1);
    if (last && start < last.start + LEAST_SECONDS) {
      [last.end, last.text] = [Math.max(last.end, end), `${last.text} ${text}`];
      continue;
    }
    const reach = last?.end ?? start;
    if (last && last.end > start) {
      reading.warn(`at ${start} s`, `two utterances of "${name}" overlap; the first was cut short.`, 'overlap');
      last.end = start;
    }
    items.push({ start, end: Math.max(end > start ? end : start + LEAST_SECONDS, reach), text });
  }
  return items;
}

/** A tier of utterances for each speaker, with times that are only a guide. */
export function draftOfCues(cues: readonly Cue[], reading: Reading): Draft {
  const spoken = cues.map((cue) => ({ ...cue, text: onOneLine(cue.text) })).filter(({ text }) => text !== '');
  const bySpeaker = Map.groupBy(spoken, ({ speaker = '' }) => onOneLine(speaker).normalize('NFC'));
  const tiers = Array.from(bySpeaker, ([speaker, own]): IntervalTier => {
    const name = speaker || UTTERANCE_TIER;
    const items = withoutOverlaps(own, name, reading);
    return { name, kind: 'interval', items, rough: true, ...(speaker && { speaker }) };
  });
  return { tiers: tiers.length > 0 ? tiers : [{ name: UTTERANCE_TIER, kind: 'interval', items: [] }], isSparse: true };
}

/** What is said by the last of some cues that have only a start takes no longer than this for each word. */
const LONGEST_WORD_SECONDS = 1.5;

/** Gives each cue that has no end the next later start, or else the end of the recording. */
export function withEnds(cues: readonly (Omit<Cue, 'end'> & { end?: number })[], { hints }: Reading): Cue[] {
  const starts = [...new Set(cues.map(({ start }) => start))].sort((a, b) => a - b);
  const next = new Map(starts.map((start, i) => [start, starts[i + 1]]));
  const last = starts.at(-1) ?? 0;
  const words = cues.filter(({ start }) => start === last).flatMap(({ text }) => text.trim().split(/\s+/));
  const final = hints.duration && hints.duration > last ? hints.duration : last + LONGEST_WORD_SECONDS * words.length;
  return cues.map((cue) => ({ ...cue, end: cue.end ?? next.get(cue.start) ?? final }));
}
