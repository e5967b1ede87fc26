import type { Interval } from '../annotation/annotation.ts';
import { spanIndexAt } from '../annotation/find.ts';
import { middleOf, type Span } from '../annotation/tier.ts';
import type { Aligned } from './pipeline.ts';

/** How far a turn may reach beyond where it was found among the other speakers'. */
const ROOM_SECONDS = 1.5;
/** A turn with less time than this for each letter was not heard, and takes its room wherever it can. */
const LEAST_LETTER_SECONDS = 0.015;

/** The index of the span, of some in time order, that holds the middle of `item`; -1 for none. */
function holderOf(spans: readonly Span[], item: Span): number {
  const middle = middleOf(item);
  const index = spanIndexAt(spans, middle);
  return middle <= spans[index]?.end ? index : -1;
}

export interface CountedTurn {
  speaker: number;
  text: string;
  /** How many it has in the transcript. */
  words: number;
}

/** Each turn on one line, from its first word to its last, given the words of all turns as one transcript. */
export function timedTurns(turns: readonly CountedTurn[], words: readonly Interval[]): (CountedTurn & Span)[] {
  const spoken = words.filter(({ text }) => text !== '');
  let next = 0;
  return turns.map((turn) => {
    const { start } = spoken[next];
    next += turn.words;
    return { ...turn, text: turn.text.replaceAll('\n', ' '), start, end: spoken[next - 1].end };
  });
}

/** A speaker's turns, widened as far as halfway to the next of their own, and up to those of the `others`. */
export function withRoom(turns: readonly Interval[], others: readonly Span[], duration: number): Interval[] {
  return turns.map(({ start, end, text }, i) => {
    const limits = end - start < LEAST_LETTER_SECONDS * text.length ? [] : others;
    const before = spanIndexAt(limits, start);
    const [earliest, latest] = [
      i > 0 ? (turns[i - 1].end + start) / 2 : 0,
      i + 1 < turns.length ? (end + turns[i + 1].start) / 2 : duration,
    ];
    return {
      start: Math.max(start - ROOM_SECONDS, earliest, limits[before]?.end ?? 0),
      end: Math.min(end + ROOM_SECONDS, latest, limits[before + 1]?.start ?? duration),
      text,
    };
  });
}

/** The utterances, each narrowed to its words. */
export function spokenWithin(utterances: readonly Interval[], words: readonly Interval[]): Interval[] {
  const byUtterance = Map.groupBy(
    words.filter(({ text }) => text !== ''),
    (word) => holderOf(utterances, word),
  );
  return utterances.map(({ start, end, text }, i) => ({
    start: byUtterance.get(i)?.[0].start ?? start,
    end: byUtterance.get(i)?.at(-1)?.end ?? end,
    text,
  }));
}

function blankOutside(intervals: readonly Interval[], spans: readonly Span[]): Interval[] {
  const kept: Interval[] = [];
  for (const interval of intervals) {
    const [last, text] = [kept.at(-1), holderOf(spans, interval) < 0 ? '' : interval.text];
    if (last?.text === '' && text === '') last.end = interval.end;
    else kept.push({ ...interval, text });
  }
  return kept;
}

/** One speaker's share of an alignment: all that lies outside their turns is a pause. A doubt between turns is the earlier one's. */
export function keptWithin(whole: Aligned, turns: readonly Span[], all: readonly Span[]): Aligned {
  const own = new Set(turns);
  const isOwn = (item: Span): boolean => own.has(all[Math.max(0, spanIndexAt(all, middleOf(item)))]);
  const phones = blankOutside(whole.phones, turns);
  const confidences = new Map(whole.confidence.map((confidence, i) => [whole.phones[i].end, confidence]));
  return {
    ...whole,
    words: blankOutside(whole.words, turns),
    phones,
    doubts: whole.doubts.filter(isOwn),
    unsaid: whole.unsaid.filter(isOwn),
    confidence: phones.slice(0, -1).map(({ end }) => confidences.get(end) ?? 0),
  };
}
