// Text that a recogniser drafted, and that no person has confirmed yet.
import { isAnswered } from './answers.ts';
import type { Change } from './change.ts';
import { isChecked } from './checked.ts';
import { doubtsChange, isMostlyWithin, isOpen } from './doubts.ts';
import { indexAt } from './find.ts';
import { ownTiers, pairFor } from './speaker-edits.ts';
import { speakerOfTier, type TierPair } from './speaker-tiers.ts';
import { type Grid, type Mark, type Span, type Tier, tierNamed } from './tier.ts';
import type { TierDoubt } from './tier-doubt.ts';
import { setUtteranceText, type TierUtterance } from './utterance-edits.ts';
import { UNTRANSCRIBED } from './utterances.ts';

export const isDraft = ({ tier, index }: TierUtterance): boolean => tier.marks[index].drafted === true;

export const isMisheard = (doubt: TierDoubt): boolean => doubt.reason === 'misheard' && isOpen(doubt);

/** Whether the speaker of a tier of words or phones has a draft at this time. */
export function isDraftedAt(grid: Grid, tierName: string, time: number): boolean {
  const stem = speakerOfTier(tierName);
  return ownTiers(grid).some(
    ({ name, marks }) => (stem === '' || name === stem) && marks[indexAt(marks, time)]?.drafted,
  );
}

/** The tiers that an utterance is aligned into, as far as they are there. */
export function alignedTiersOf(grid: Grid, { tier }: Pick<TierUtterance, 'tier'>, names: TierPair): Tier[] {
  const { wordTier, phoneTier } = pairFor(grid, tier, names);
  return [...new Set([wordTier, phoneTier])].flatMap((name) => tierNamed(grid, name) ?? []);
}

/** Whether a person has typed, checked or answered anything in a tier, within a span or at its edges. */
export function hasWorkWithin({ marks, doubts = [] }: Tier, span: Span): boolean {
  const own = marks.slice(Math.max(0, indexAt(marks, span.start)), indexAt(marks, span.end) + 1);
  const isCheck = (mark: Mark): boolean => mark !== marks[0] && mark.time >= span.start && isChecked(mark);
  return (
    own.some((mark) => isCheck(mark) || (mark.typed && mark.time < span.end)) ||
    doubts.some((doubt) => isAnswered(doubt) && isMostlyWithin(doubt, span))
  );
}

/** Whether a recogniser may give an utterance its text: it has none, or a draft in which no person has done anything. */
export function mayBeDrafted(grid: Grid, utterance: TierUtterance, names: TierPair): boolean {
  if (utterance.text.trim() === UNTRANSCRIBED) return true;
  if (!isDraft(utterance) || utterance.tier.marks[utterance.index].typed) return false;
  return !alignedTiersOf(grid, utterance, names).some((tier) => hasWorkWithin(tier, utterance));
}

/** The open doubts about an utterance's words, in time order. */
export function doubtsOf(grid: Grid, utterance: TierUtterance, names: TierPair): TierDoubt[] {
  return alignedTiersOf(grid, utterance, names).flatMap(({ doubts = [] }) =>
    doubts.filter((doubt) => isOpen(doubt) && isMostlyWithin(doubt, utterance)),
  );
}

/** A person says that a draft is right, which also ends the recogniser's doubts about it. */
export function confirmDraft(grid: Grid, utterance: TierUtterance, names: TierPair): Change[] {
  const answered = alignedTiersOf(grid, utterance, names).flatMap((tier) =>
    doubtsChange(tier, tier.doubts?.filter((doubt) => isMisheard(doubt) && isMostlyWithin(doubt, utterance)) ?? [], []),
  );
  return [...setUtteranceText(utterance, utterance.text), ...answered];
}
