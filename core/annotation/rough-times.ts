import type { Interval } from './annotation.ts';
import { lastAtOrBefore } from './find.ts';
import type { Span } from './tier.ts';

/** How far speech may lie outside the times of its subtitle. */
const SLACK_SECONDS = 2;
/** The same where another speaker's utterance is in the way. */
const SLACK_INTO_OTHERS_SECONDS = 0.5;

/**
 * The stretches to align for utterances whose times are rough. Each is widened, and those that then meet are aligned as
 * one, so that words can cross from one to the next.
 */
export function loosened(utterances: readonly Interval[], others: readonly Span[]): Interval[] {
  const [starts, ends] = (['start', 'end'] as const).map((edge) =>
    others.map((span) => span[edge]).sort((a, b) => a - b),
  );
  const countUpTo = (times: number[], time: number): number => lastAtOrBefore(times.length, (i) => times[i], time) + 1;
  const slack = (gap: number): number => Math.min(SLACK_SECONDS, Math.max(0, gap) + SLACK_INTO_OTHERS_SECONDS);
  const stretches: Interval[] = [];
  for (const { start, end, text } of utterances) {
    const lastEnd = ends[countUpTo(starts, start) - 1] ?? Number.NEGATIVE_INFINITY;
    const nextStart = starts[countUpTo(ends, end)] ?? Number.POSITIVE_INFINITY;
    const widened = { start: Math.max(0, start - slack(start - lastEnd)), end: end + slack(nextStart - end), text };
    const last = stretches.at(-1);
    if (last && widened.start <= last.end) [last.end, last.text] = [widened.end, `${last.text}\n${text}`];
    else stretches.push(widened);
  }
  return stretches;
}
