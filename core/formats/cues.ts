import type { Interval, IntervalTier } from '../annotation/annotation.ts';
import { turnsOf } from '../annotation/turns.ts';
import { UTTERANCE_TIER } from '../annotation/utterances.ts';
import type { Draft, Reading } from './draft.ts';

/** An utterance of a subtitle file or a timed transcript. */
export interface Cue extends Interval {
  speaker?: string;
}

/** A cue with no length gets this, so that its words are not lost. */
const LEAST_SECONDS = 0.01;

export const onOneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Takes labels such as `A:` or `[SPEAKER_01]:` off the cues' lines. A label holds until the next. */
export function withLabelsRead(cues: readonly Cue[]): Cue[] {
  const names = new Set(turnsOf(cues.map(({ text }) => text).join('\n')).map(({ speaker }) => speaker));
  if (names.size === 0) return [...cues];
  let speaker: string | undefined;
  return cues.flatMap((cue) =>
    cue.text.split('\n').map((line) => {
      const label = /^\s*\[?([^\]:：]{1,80}?)\]? ?[:：]/.exec(line);
      const isLabel = label && names.has(label[1]);
      if (isLabel) speaker = label[1];
      return { ...cue, speaker, text: isLabel ? line.slice(label[0].length) : line };
    }),
  );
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
