import { type Change, marksChange } from './change.ts';
import { isChecked } from './checked.ts';
import { type Mark, type Span, type Tier, withChecker } from './tier.ts';

/** A labelled interval that is on its way from one tier to another, with the marks at its edges. */
export interface Carried {
  first: Mark;
  /** Absent at the recording's end. Its label is not this interval's. */
  next?: Mark;
}

const blank = ({ unsaid: _, drafted: __, ...mark }: Mark): Mark => ({ ...mark, text: '', typed: false });

/** Makes the intervals that begin where the spans `gone` do blank, and puts others in, where the tier is then blank. */
export function replaceIntervals(grid: Span, tier: Tier, gone: readonly Span[], added: readonly Carried[]): Change[] {
  const starts = new Set(gone.map(({ start }) => start));
  const marks = new Map(tier.marks.map((mark) => [mark.time, starts.has(mark.time) ? blank(mark) : mark]));
  for (const { next } of added) if (next && !marks.has(next.time)) marks.set(next.time, blank(next));
  for (const { first } of added) {
    const old = marks.get(first.time);
    const { state, confidence, method, proposedTime, checker } = old && isChecked(old) ? old : first;
    marks.set(first.time, withChecker({ ...first, state, confidence, method, proposedTime }, checker));
  }
  const ends = new Map(added.map(({ first, next }) => [first.time, next?.time ?? grid.end]));
  const edges = new Set(gone.flatMap(({ start, end }) => [start, end]));
  const result: Mark[] = [];
  for (const mark of [...marks.values()].sort((a, b) => a.time - b.time)) {
    const last = result.at(-1);
    const isCovered = last && mark.time < (ends.get(last.time) ?? 0);
    const partsNothing = last?.text === '' && mark.text === '' && edges.has(mark.time) && !isChecked(mark);
    if (!isCovered && !partsNothing) result.push(mark);
  }
  return marksChange(tier, tier.marks, result);
}
