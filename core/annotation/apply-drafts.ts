import { type AlignedTiers, speakerChanges } from './alignment-changes.ts';
import { applyChanges, type Change, marksChange } from './change.ts';
import { isFixed } from './checked.ts';
import { alignedTiersOf, hasWorkWithin, mayBeDrafted } from './drafts.ts';
import { indexAt } from './find.ts';
import { adoptOwner, pairFor } from './speaker-edits.ts';
import type { TierPair } from './speaker-tiers.ts';
import { type Grid, type Mark, type Span, sameMark, spanOf, type Tier, withDrafted } from './tier.ts';
import { ensureTier } from './tier-edits.ts';
import { clearSpan, type TierUtterance } from './utterance-edits.ts';
import { UNTRANSCRIBED } from './utterances.ts';

/** What a recogniser and the aligner made of an utterance. */
export interface Draft extends Span {
  /** Blank where there is no speech after all, and `UNTRANSCRIBED` where no word of it was made out. */
  text: string;
  /** Absent where the words could not be aligned. */
  aligned?: AlignedTiers;
}

/** One speaker's drafts, for the utterances that began with the `planned` marks when the work began. */
export interface SpeakerDrafts {
  tier: number;
  planned: readonly Mark[];
  drafts: readonly Draft[];
}

/** Changes that are each made for the grid that those before them left. */
function inTurn<Item>(grid: Grid, items: readonly Item[], changesOf: (grid: Grid, item: Item) => Change[]): Change[] {
  let current = grid;
  return items.flatMap((item) => {
    const changes = changesOf(current, item);
    current = applyChanges(current, changes);
    return changes;
  });
}

/** Makes each speaker's tiers of words and phones. With those there, later drafts and a person's edits can be undone in any order. */
export function prepareForDrafts(grid: Grid, tiers: readonly Tier[], names: TierPair): Change[] {
  const pairs = tiers.map((tier) => pairFor(grid, tier, names));
  return [
    ...tiers.flatMap((tier) => adoptOwner(tier, { role: 'utterances' })),
    ...inTurn(
      grid,
      pairs.flatMap(({ wordTier, phoneTier }) => [wordTier, phoneTier]),
      (current, name) => ensureTier(current, name).changes,
    ),
  ];
}

function draftChanges(grid: Grid, utterance: TierUtterance, { text, aligned }: Draft, names: TierPair): Change[] {
  const { tier, index } = utterance;
  const mark = tier.marks[index];
  const own = alignedTiersOf(grid, utterance, names);
  const hasWork = own.some((each) => hasWorkWithin(each, utterance));
  const cleared = hasWork ? [] : own.flatMap((each) => clearSpan(grid, each, utterance));
  if (text === '') {
    const isPlaced = mark.typed || isFixed(tier.marks, index) || isFixed(tier.marks, index + 1);
    return isPlaced || hasWork ? [] : [...clearSpan(grid, tier, utterance), ...cleared];
  }
  const written = marksChange(tier, [mark], [withDrafted({ ...mark, text, typed: false }, true)]);
  if (hasWork || !aligned) return [...written, ...cleared];
  const targets = pairFor(grid, tier, names);
  return [...written, ...cleared, ...speakerChanges(applyChanges(grid, cleared), { aligned, targets }).changes];
}

/**
 * Writes drafts with their words and phones. An utterance that holds no speech goes, unless a person placed it.
 * One that has been edited since the work began is left alone, and so are words and phones that hold a person's work.
 */
export function applyDrafts(
  grid: Grid,
  { tier: id, planned, drafts }: SpeakerDrafts,
  names: TierPair,
): { changes: Change[]; written: Draft[] } {
  const written: Draft[] = [];
  const changes = inTurn(grid, drafts, (current, draft) => {
    const tier = current.tiers.find((each) => each.id === id);
    const index = tier ? indexAt(tier.marks, draft.start) : -1;
    const seen = planned.find(({ time }) => time === draft.start);
    if (!tier || index < 0 || !seen || !sameMark(tier.marks[index], seen)) return [];
    const utterance = { tier, index, text: seen.text, ...spanOf(grid, tier, index) };
    if (utterance.end !== draft.end || !mayBeDrafted(current, utterance, names)) return [];
    if (draft.text === UNTRANSCRIBED) return [];
    if (draft.text !== '') written.push(draft);
    return draftChanges(current, utterance, draft, names);
  });
  return { changes, written };
}
