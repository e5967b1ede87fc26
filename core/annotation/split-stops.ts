import type { Interval } from './annotation.ts';
import { type Change, marksChange } from './change.ts';
import { isChecked } from './checked.ts';
import { closes } from './closures.ts';
import { anyWithin } from './find.ts';
import { type Grid, type Mark, proposedMark, spanOf, type Tier } from './tier.ts';
import { UnsaidWords } from './unsaid.ts';

/** A release this near to a boundary that a person removed is not proposed. */
const REJECTED_SECONDS = 0.005;

/** A stop as it was aligned, with what a narrow transcription makes of it. */
export interface NarrowStop extends Interval {
  /** The label of its closure. The release keeps the stop's own. */
  closure: string;
  /** Absent if it is unreleased. */
  release?: { time: number; confidence: number };
}

/** Whether a tier has stops that were split for it, and not typed so. */
export function hasSplitStops(marks: readonly Mark[] = []): boolean {
  return marks.some(({ text, typed }, i) => !typed && closes(text, marks[i + 1]?.text ?? ''));
}

/** A release is no surer than the surer edge of its stop, which may be in the wrong place altogether. */
function confidenceWithin(own: number, edges: readonly number[]): number {
  return Math.min(own, Math.max(...edges));
}

/** Aligned phones, and the confidence of the boundary after each but the last, with their stops split. */
export function withStopsSplit(
  { phones, confidence }: { phones: readonly Interval[]; confidence: readonly number[] },
  stops: readonly NarrowStop[],
): { phones: Interval[]; confidence: number[] } {
  const byStart = new Map(stops.map((stop) => [stop.start, stop]));
  const parts = phones.flatMap((phone, i) => {
    const { closure = phone.text, release } = byStart.get(phone.start) ?? {};
    const after = confidence[i] ?? 0;
    if (!release) return [{ phone: { ...phone, text: closure }, after }];
    return [
      {
        phone: { ...phone, end: release.time, text: closure },
        after: confidenceWithin(release.confidence, [confidence[i - 1] ?? 0, after]),
      },
      { phone: { ...phone, start: release.time }, after },
    ];
  });
  return { phones: parts.map(({ phone }) => phone), confidence: parts.slice(0, -1).map(({ after }) => after) };
}

/**
 * Splits the stops that a tier still has as they were found. No boundary moves. A stop stays whole if a person has
 * removed its release or it was not said, and a typed label is not replaced by a closure alone.
 */
export function splitStopChanges(
  grid: Grid,
  tier: Tier,
  stops: readonly NarrowStop[],
): { changes: Change[]; split: number; unreleased: number } {
  const byStart = new Map(stops.map((stop) => [stop.start, stop]));
  const isUnsaid = UnsaidWords.of(grid).testFor(tier.name);
  const sureness = (mark?: Mark): number => (!mark || isChecked(mark) ? 1 : (mark.confidence ?? 1));
  const counts = { split: 0, unreleased: 0 };
  const marks = tier.marks.flatMap((mark, i): Mark[] => {
    const stop = byStart.get(mark.time);
    if (stop?.text !== mark.text || stop.end !== spanOf(grid, tier, i).end || isUnsaid(stop)) return [mark];
    const { closure, release } = stop;
    const wasJoined = release && anyWithin(tier.rejected, release.time, REJECTED_SECONDS);
    if (wasJoined || (mark.typed && !release)) return [mark];
    counts[release ? 'split' : 'unreleased']++;
    if (!release) return [{ ...mark, text: closure }];
    const confidence = confidenceWithin(release.confidence, [mark, tier.marks[i + 1]].map(sureness));
    return [
      { ...mark, text: closure },
      { ...proposedMark(release.time, confidence, 'aligner', mark.text), typed: mark.typed },
    ];
  });
  return { changes: marksChange(tier, tier.marks, marks), ...counts };
}
