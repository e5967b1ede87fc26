import { count, withThousands } from '../count.ts';
import type { Interval } from './annotation.ts';
import { applyChanges, type Change, marksChange } from './change.ts';
import { isVouchedFor } from './checked.ts';
import { indexAt } from './find.ts';
import { type Grid, middleOf, type Span, spanOf, type Tier } from './tier.ts';
import { DOUBT_REASONS, type DoubtReason, doubtKey, type TierDoubt } from './tier-doubt.ts';
import { withUnsaid } from './unsaid.ts';

export const isOpen = ({ verdict }: TierDoubt): boolean => verdict === 'open';

/** The change from the doubts `old` to the doubts `fresh`, less what they share; none if they are alike. */
export function doubtsChange(tier: Pick<Tier, 'id'>, old: readonly TierDoubt[], fresh: readonly TierDoubt[]): Change[] {
  const lacking = (doubts: readonly TierDoubt[], others: readonly TierDoubt[]): TierDoubt[] => {
    const known = new Set(others.map(doubtKey));
    return doubts.filter((doubt) => !known.has(doubtKey(doubt)));
  };
  const [remove, add] = [lacking(old, fresh), lacking(fresh, old)];
  return remove.length + add.length > 0 ? [{ kind: 'doubts', tier: tier.id, remove, add }] : [];
}

export function isMostlyWithin(inner: Span, outer: Span): boolean {
  return 2 * (Math.min(inner.end, outer.end) - Math.max(inner.start, outer.start)) >= inner.end - inner.start;
}

export interface TierWord extends Interval {
  index: number;
}

/** The labelled intervals that a span is about: those whose middle it holds, or that hold its middle. */
export function wordsAt(grid: Span, tier: Tier, span: Span): TierWord[] {
  const holds = ({ start, end }: Span, time: number): boolean => time >= start && time < end;
  const words: TierWord[] = [];
  for (let index = Math.max(0, indexAt(tier.marks, span.start)); tier.marks[index]?.time < span.end; index++) {
    const word = { ...spanOf(grid, tier, index), text: tier.marks[index].text, index };
    if (word.text !== '' && (holds(span, middleOf(word)) || holds(word, middleOf(span)))) words.push(word);
  }
  return words;
}

export const spelled = (words: readonly { text: string }[]): string => words.map(({ text }) => text).join(' ');

/** Whether a person's work in the tier leaves nothing to ask: the words are typed or gone, or checked at both edges. */
export function isDealtWith(grid: Span, tier: Tier, doubt: TierDoubt): boolean {
  const { marks } = tier;
  const words = wordsAt(grid, tier, doubt);
  const wasDrawnOver = (word: TierWord): boolean =>
    isMostlyWithin(doubt, word) && marks.slice(word.index, word.index + 2).some(isVouchedFor);
  if (doubt.reason === 'untranscribed') return words.some((word) => marks[word.index].typed || wasDrawnOver(word));
  if (doubt.reason === 'unsaid') return words.every(({ index }) => !marks[index].unsaid);
  return words.every(
    ({ index }) => marks[index].typed || marks.slice(Math.max(1, index), index + 2).every(isVouchedFor),
  );
}

/** A person's edit, with the removal of the doubts that it deals with. */
export function withDoubtsDealtWith(grid: Grid, changes: readonly Change[]): Change[] {
  const touched = new Set(changes.filter(({ kind }) => kind === 'marks').map(({ tier }) => tier));
  if (!grid.tiers.some(({ id, doubts }) => doubts && touched.has(id))) return [...changes];
  const removals = applyChanges(grid, changes).tiers.flatMap((tier) => {
    const gone = touched.has(tier.id)
      ? tier.doubts?.filter((doubt) => doubt.verdict !== 'right' && isDealtWith(grid, tier, doubt))
      : undefined;
    return doubtsChange(tier, gone ?? [], []);
  });
  return [...changes, ...removals];
}

/** Says that the place is right as it is. */
export function dismissDoubt(tier: Tier, doubt: TierDoubt): Change[] {
  return doubtsChange(tier, [doubt], [{ ...doubt, verdict: 'right' }]);
}

/** Marks the words of a span as not said, or as said. The first is remembered, for when they are aligned again. */
export function declareWords(grid: Grid, tier: Tier, span: Span, verdict: 'unsaid' | 'said'): Change[] {
  const words = wordsAt(grid, tier, span);
  if (words.length === 0) return [];
  const marks = words.map(({ index }) => tier.marks[index]);
  const extent = { start: words[0].start, end: words[words.length - 1].end };
  const answered = (tier.doubts ?? []).filter(
    (doubt) => isMostlyWithin(doubt, extent) || (doubt.start === span.start && doubt.end === span.end),
  );
  const declared = words.map(
    ({ start, end, text }): TierDoubt => ({ start, end, text, reason: 'unsaid', detail: '', verdict: 'unsaid' }),
  );
  const isUnsaid = verdict === 'unsaid';
  return [
    ...marksChange(
      tier,
      marks,
      marks.map((mark) => withUnsaid(mark, isUnsaid)),
    ),
    ...doubtsChange(tier, answered, isUnsaid ? declared : []),
  ];
}

const COUNTED_AS: Record<DoubtReason, string> = {
  unsaid: 'unsaid',
  untranscribed: 'untranscribed',
  misfit: 'misfit',
  language: 'wrong language',
  misheard: 'perhaps misheard',
  speaker: 'unsure speaker',
  overlap: 'likely overlap',
};

/** "3 doubts: 2 unsaid, 1 misfit."; blank if there is none. */
export function countDoubts(reasons: readonly DoubtReason[]): string {
  const groups = Object.groupBy(reasons, (reason) => reason);
  const parts = DOUBT_REASONS.flatMap((reason) =>
    groups[reason] ? [`${withThousands(groups[reason].length)} ${COUNTED_AS[reason]}`] : [],
  );
  return reasons.length > 0 ? `${count(reasons.length, 'doubt')}: ${parts.join(', ')}.` : '';
}

/** Whether at least half of a span lies within the others. */
export function isMostlyCovered({ start, end }: Span, others: readonly Span[]): boolean {
  const shared = others.reduce(
    (sum, other) => sum + Math.max(0, Math.min(end, other.end) - Math.max(start, other.start)),
    0,
  );
  return 2 * shared >= end - start;
}

/** Speech with no words in one speaker's tier is no doubt if it lies mostly within what the others say. */
export function isAnothersSpeech(doubt: TierDoubt, others: readonly Span[] = []): boolean {
  return doubt.reason === 'untranscribed' && isMostlyCovered(doubt, others);
}
