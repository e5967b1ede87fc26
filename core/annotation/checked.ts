import type { Interval } from './annotation.ts';
import { type Mark, type Span, spanOf, type Tier } from './tier.ts';

/** A stretch in which a person has checked or imported every boundary. */
export interface CheckedSpan {
  start: number;
  end: number;
  /** Gapless from `start` to `end`. */
  intervals: Interval[];
  /** Whether the labels are to be learned from, a blank being a pause. If not, only the boundaries are. */
  labelled: boolean;
}

/** A blank stretch longer than this, in unfinished work, may simply not have been reached yet. */
const LONGEST_BLANK_PHONE_SECONDS = 0.4;

/** Boundaries accepted in bulk do not count: no one saw them. */
export function isVouchedFor(mark: Mark): boolean {
  return mark.state === 'accepted' || mark.state === 'manual' || mark.state === 'imported';
}

/** What a model may learn from a tier. `finished` says that a person has been through the whole recording. */
export function checkedSpans(grid: Span, tier: Tier, finished: boolean): CheckedSpan[] {
  const spans: CheckedSpan[] = [];
  if (tier.marks.length < 2) return spans;
  tier.marks.forEach((mark, i) => {
    const interval = { ...spanOf(grid, tier, i), text: mark.text };
    const edges = tier.marks.slice(Math.max(1, i), i + 2);
    // A method that proposed an edge has also searched the interval, and found nothing in it.
    const wasSearched =
      finished || edges.every((edge) => edge.state === 'imported') || edges.some((edge) => edge.method);
    const isWhole = wasSearched || mark.text !== '' || interval.end - interval.start <= LONGEST_BLANK_PHONE_SECONDS;
    if (!isWhole || !edges.every(isVouchedFor)) return;
    const open = spans.at(-1);
    if (open?.end === interval.start) {
      open.end = interval.end;
      open.intervals.push(interval);
    } else spans.push({ start: interval.start, end: interval.end, intervals: [interval], labelled: false });
  });
  // Two blanks in a row are unlabelled phones, not two pauses.
  const isLabelled = ({ intervals }: CheckedSpan): boolean =>
    intervals.some(({ text }) => text !== '') &&
    intervals.every(({ text }, i) => text !== '' || intervals[i + 1]?.text !== '');
  return spans.map((span) => ({ ...span, labelled: isLabelled(span) }));
}
