import type { Interval } from './annotation.ts';
import { type Change, marksChange } from './change.ts';
import { brokenChecks, isChecked, liesBetweenSameLabels } from './checked.ts';
import { anyWithin, indexAt } from './find.ts';
import type { Mark, Span, Tier } from './tier.ts';
import { asProposal, proposedMark, withDrafted } from './tier.ts';
import { withUnsaid } from './unsaid.ts';

/** An aligned boundary this near to one that stays, and that the alignment lacks, is that boundary. */
const NEAR_SECONDS = 0.003;

export interface AlignedTier {
  /** Gapless over the span that was aligned. */
  intervals: readonly Interval[];
  confidenceAt(time: number): number | null;
  method: string;
  /** The times at which the intervals start that were not said. */
  unsaid?: ReadonlySet<number>;
}

export interface AppliedAlignment {
  changes: Change[];
  /** The checked marks that the alignment does not have between the same labels, and that are proposals again, or gone. */
  lapsed: Mark[];
}

/** Puts an alignment in place of the proposals within `span`. Typed labels stay, and so do the checks that still hold. */
export function applyAlignment(grid: Span, tier: Tier, span: Span, aligned: AlignedTier): AppliedAlignment {
  const { marks } = tier;
  const starts = aligned.intervals.map(({ start, text }) => ({ time: start, text }));
  const alignedLabel = (time: number): string => starts[indexAt(starts, time)]?.text ?? '';
  const oldMark = (time: number): Mark => marks[Math.max(0, indexAt(marks, time))];
  const isAligned = (time: number): boolean => starts[indexAt(starts, time)]?.time === time;
  const isInside = (time: number): boolean => time > span.start && time < span.end;
  const bordersTyped = (i: number): boolean => marks[i].typed || marks[i - 1].typed;
  const isUnlabelled = (i: number): boolean => marks[i].text === '' && marks[i - 1].text === '';

  const labelFor = ({ time, text, typed }: Mark, i: number): string => {
    if (!typed && isAligned(time)) return alignedLabel(time);
    if (typed || time < span.start - NEAR_SECONDS || time >= span.end - NEAR_SECONDS) return text;
    const isNear = indexAt(starts, time - NEAR_SECONDS) !== indexAt(starts, time + NEAR_SECONDS);
    // A check for which the text has no boundary leaves a blank, since one label twice would be two phones.
    return isNear || !isInside(time) || i === 0 || bordersTyped(i) ? alignedLabel(time + NEAR_SECONDS) : '';
  };
  const staying = marks.flatMap((mark, i) => {
    const stays =
      i === 0 ||
      !isInside(mark.time) ||
      bordersTyped(i) ||
      (isChecked(mark) && (isUnlabelled(i) || liesBetweenSameLabels(tier, i, starts)));
    if (!stays) return [];
    const text = labelFor(mark, i);
    return [text === mark.text ? mark : withDrafted({ ...mark, text }, false)];
  });
  const stayingTimes = staying.map(({ time }) => time);
  const standIns = [...stayingTimes.filter((time) => !isAligned(time)), grid.end];

  const edges = starts.slice(alignedLabel(span.start) === '' && oldMark(span.start).text === '' ? 1 : 0);
  if (alignedLabel(span.end) !== '' || oldMark(span.end).text !== '')
    edges.push({ time: span.end, text: oldMark(span.end).text });
  const fresh = edges
    .filter(
      ({ time }, i) => time > grid.start && time < grid.end && time !== edges[i + 1]?.time && !oldMark(time).typed,
    )
    .filter(({ time }) => !anyWithin(stayingTimes, time, 0) && !anyWithin(standIns, time, NEAR_SECONDS))
    .map(({ time, text }) => proposedMark(time, aligned.confidenceAt(time), aligned.method, text));

  const result = [...staying, ...fresh].sort((a, b) => a.time - b.time);
  for (const [i, mark] of result.entries()) {
    if (mark.typed || mark.time < span.start || mark.time >= span.end) continue;
    // Between two checked edges a word is given its time, and is not judged again.
    const isPinned =
      mark.unsaid && mark.text === oldMark(mark.time).text && anyWithin(stayingTimes, result[i + 1]?.time, 0);
    result[i] = withUnsaid(mark, Boolean(isPinned || aligned.unsaid?.has(mark.time)));
  }
  const lapsed = brokenChecks(tier, result);
  const lapsedTimes = new Set(lapsed.map(({ time }) => time));
  const demoted = result.map((mark) => (lapsedTimes.has(mark.time) ? asProposal(mark) : mark));
  return { changes: marksChange(tier, marks, demoted), lapsed };
}
