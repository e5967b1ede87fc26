import type { Point } from '../../../core/annotation/annotation.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { type Grid, type Mark, tierNamed } from '../../../core/annotation/tier.ts';
import type { Analysis } from '../../project/analyses.ts';

/** The marks of the tier of utterances that a speaker's tier is named after. */
export function utteranceMarksOf(grid: Grid, tierName: string): readonly Mark[] | undefined {
  const spoken = tierNamed(grid, speakerOfTier(tierName));
  return spoken?.role === 'utterances' ? spoken.marks : undefined;
}

/** The analysis without what lies outside a speaker's utterances, which is someone else's voice. */
export function withOwnCandidates<Found extends Pick<Analysis, 'candidates'>>(
  analysis: Found,
  utterances: readonly Point[] | undefined,
): Found {
  if (!utterances) return analysis;
  const isOwn = ({ time }: { time: number }): boolean => utterances[indexAt(utterances, time)]?.text.trim() !== '';
  return { ...analysis, candidates: analysis.candidates.filter(isOwn) };
}
