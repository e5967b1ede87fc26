import type { Interval } from './annotation.ts';
import { closes, isSameSound } from './closures.ts';
import { indexAt } from './find.ts';
import { holdsAlignment } from './speakers.ts';
import { firstBoundary, type Grid, type Mark, type Span, spanOf, type Tier } from './tier.ts';
import { UNTRANSCRIBED } from './utterances.ts';

/** Whether a boundary is a person's: placed, accepted or imported. Automatic work keeps it, between its two labels. */
export function isChecked({ state }: Pick<Mark, 'state'>): boolean {
  return state !== 'proposed';
}

/** Checked and also seen, and so fit to learn from or to score against. No one saw what was accepted in bulk. */
export function isVouchedFor(mark: Pick<Mark, 'state'>): boolean {
  return isChecked(mark) && mark.state !== 'bulk';
}

/** Whether there is anything of a person's in a mark: its time or its label. */
export function isTouched(mark: Pick<Mark, 'state' | 'typed'>): boolean {
  return isChecked(mark) || mark.typed;
}

/** Whether aligning must keep the boundary at `index` at its time: it is checked, or a label beside it was typed. */
export function isFixed(marks: readonly Mark[], index: number): boolean {
  return index > 0 && index < marks.length && (isTouched(marks[index]) || marks[index - 1].typed);
}

/**
 * Whether `marks` has a boundary where the tier has the one at `index`, between the same labels. A blank may be filled,
 * and a stop may be written as its closure, or the other way round.
 */
export function liesBetweenSameLabels(
  tier: Pick<Tier, 'kind' | 'marks'>,
  index: number,
  marks: readonly Pick<Mark, 'time' | 'text'>[],
): boolean {
  const at = indexAt(marks, tier.marks[index].time);
  const sides = tier.kind === 'interval' ? [0, 1] : [0];
  return (
    marks[at]?.time === tier.marks[index].time &&
    sides.every((back) => {
      const { text } = tier.marks[index - back];
      return text === '' || isSameSound(text, marks[at - back]?.text ?? '');
    })
  );
}

/** The checked boundaries of a tier that `marks` lacks, has as proposals, or has between other labels. */
export function brokenChecks(tier: Tier, marks: readonly Mark[]): Mark[] {
  return tier.marks.filter(
    (mark, i) =>
      i >= firstBoundary(tier) &&
      isChecked(mark) &&
      !(liesBetweenSameLabels(tier, i, marks) && isChecked(marks[indexAt(marks, mark.time)])),
  );
}

/** A stop that is split keeps its label on its release. */
function typedLabels(marks: readonly Mark[]): string {
  const typed = marks.filter((mark, i) => mark.typed && !(marks[i + 1]?.typed && closes(mark.text, marks[i + 1].text)));
  return JSON.stringify(typed.map(({ text }) => text));
}

/** An utterance with no text, or with a draft, is as open to a recogniser as a blank is, whoever placed its edges. */
function withoutOpenTexts(tier: Tier): Tier {
  if (holdsAlignment(tier)) return tier;
  const isOpen = ({ text, typed, drafted }: Mark): boolean => text === UNTRANSCRIBED || (drafted === true && !typed);
  return { ...tier, marks: tier.marks.map((mark) => (isOpen(mark) ? { ...mark, text: '', typed: false } : mark)) };
}

/** The first tier in which `after` has lost a typed label of `before`, or a check that is not among the `lapsed`. */
export function tierWithLostWork(before: Grid, after: Grid, lapsed: readonly Mark[]): Tier | undefined {
  const mayGo = new Set(lapsed);
  return before.tiers.find((given) => {
    const result = after.tiers.find(({ id }) => id === given.id) ?? { ...given, marks: [] };
    if (result.marks === given.marks) return false;
    const [tier, { marks }] = [given, result].map(withoutOpenTexts);
    return (
      typedLabels(marks) !== typedLabels(tier.marks) ||
      brokenChecks(tier, marks).some(({ time }) => !mayGo.has(given.marks[indexAt(given.marks, time)]))
    );
  });
}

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
const MOST_SPLIT_PAUSES_SHARE = 0.1;

/** Two blanks in a row are unlabelled phones, not two pauses, unless that is as rare as a slip. */
function isLabelled(intervals: readonly Interval[]): boolean {
  const isBlank = intervals.map(({ text }) => text.trim() === '');
  const doubled = isBlank.filter((blank, i) => blank && isBlank[i + 1]).length;
  return isBlank.includes(false) && doubled < MOST_SPLIT_PAUSES_SHARE * intervals.length;
}

/** What a model may learn from a tier. `finished` says that a person has been through the whole recording. */
export function checkedSpans(
  grid: Span,
  tier: Tier,
  finished: boolean,
  isUnsaid?: (interval: Span) => boolean,
): CheckedSpan[] {
  const spans: CheckedSpan[] = [];
  if (tier.marks.length < 2) return spans;
  tier.marks.forEach((mark, i) => {
    const interval = { ...spanOf(grid, tier, i), text: mark.text };
    const edges = tier.marks.slice(Math.max(1, i), i + 2);
    // A method that proposed an edge has also searched the interval, and found nothing in it.
    const wasSearched =
      finished || edges.every((edge) => edge.state === 'imported') || edges.some((edge) => edge.method);
    const isWhole = wasSearched || mark.text !== '' || interval.end - interval.start <= LONGEST_BLANK_PHONE_SECONDS;
    if (!isWhole || !edges.every(isVouchedFor) || isUnsaid?.(interval)) return;
    const open = spans.at(-1);
    if (open?.end === interval.start) {
      open.end = interval.end;
      open.intervals.push(interval);
    } else spans.push({ start: interval.start, end: interval.end, intervals: [interval], labelled: false });
  });
  return spans.map((span) => ({ ...span, labelled: isLabelled(span.intervals) }));
}
