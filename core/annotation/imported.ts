// A file does not say who placed its boundaries. A person who knows that an aligner did can take them as proposals.
import { type Change, marksChange } from './change.ts';
import { ownTiers } from './speaker-edits.ts';
import type { TierPair } from './speaker-tiers.ts';
import { holdsAlignment, tiersCalled } from './speakers.ts';
import type { Grid, Tier } from './tier.ts';

/** The method of a proposal that came from a file. */
export const FILE_METHOD = 'file';

/** The tiers of words and phones that have imported boundaries, and so too any that is called `named`. */
export function tiersWithImported(grid: Grid, { wordTier, phoneTier }: TierPair, named = phoneTier): Tier[] {
  const own = ownTiers(grid);
  const called = [wordTier, phoneTier, named].flatMap((name) => tiersCalled(own, name));
  return own.filter(
    (tier) =>
      tier.kind === 'interval' &&
      (holdsAlignment(tier) || called.includes(tier)) &&
      tier.marks.some(({ state }, i) => i > 0 && state === 'imported'),
  );
}

/** Each imported boundary stays where it is, as a proposal, and its label counts as an aligner's. */
export function asProposals(tier: Tier, confidenceAt: (time: number) => number): Change[] {
  const marks = tier.marks.map((mark, i) => {
    if (mark.state !== 'imported') return mark;
    const { time } = mark;
    const rated = {
      state: 'proposed',
      confidence: confidenceAt(time),
      method: FILE_METHOD,
      proposedTime: time,
    } as const;
    return { ...mark, typed: false, ...(i > 0 && rated) };
  });
  return marksChange(tier, tier.marks, marks);
}
