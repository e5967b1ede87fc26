import { type AnnotationTier, boundaryTimes } from '../annotation/annotation.ts';
import { type LabelAgreement, labelAgreement, type TierPair } from './agreement.ts';
import { type EdgeScores, edgeErrors, edgeScores, scoresByType } from './alignment.ts';
import {
  closestPairs,
  countMatches,
  DEFAULT_TOLERANCE_SECONDS,
  type MatchCounts,
  SLACK_SECONDS,
  type StrictScores,
  share,
  strictScores,
} from './matching.ts';
import { type ErrorRates, errorRates } from './rates.ts';

export type { TierPair };

/** Shares from 0 to 1, pooled over the files, and times in seconds. */
export interface Report extends StrictScores, ErrorRates {
  files: number;
  toleranceSeconds: number;
  /** P_G, P_B, P_R and P_U of Makowski and Hossa: within 10 ms, within 20 ms, further off, and true ones not found. */
  placement: Record<'good' | 'inaccurate' | 'redundant' | 'undetected', number>;
  /** The counts of Cho, Hong and Kim: true boundaries with none within 20 ms, and those found but over 10 ms off. */
  omissions: number;
  badLocations: number;
  /** Proposed minus reference, for the closest pairs within `ERROR_REACH_SECONDS`. */
  errors: number[];
  /** Over the files whose two tiers have the same labels. */
  alignment?: EdgeScores & { files: number; byType: (EdgeScores & { type: string })[] };
  labels?: LabelAgreement;
  /** In the order given, for a paired test. */
  perFile: MatchCounts[];
}

export const ERROR_REACH_SECONDS = 0.05;
const GOOD_SECONDS = 0.01;
const FOUND_SECONDS = 0.02;

function durationOf(tier: AnnotationTier): number {
  if (tier.kind === 'point') return tier.items.at(-1)?.time ?? 0;
  return (tier.items.at(-1)?.end ?? 0) - (tier.items[0]?.start ?? 0);
}

function alignmentOf(pairs: readonly TierPair[]): Report['alignment'] {
  const files = pairs
    .map(({ reference, proposed }) =>
      reference.kind === 'interval' && proposed.kind === 'interval' ? edgeErrors(reference, proposed) : undefined,
    )
    .filter((errors) => errors !== undefined);
  const errors = files.flat();
  return errors.length > 0 ? { files: files.length, ...edgeScores(errors), byType: scoresByType(errors) } : undefined;
}

/** Every measure of how well the proposed tiers match their references. */
export function evaluate(pairs: readonly TierPair[], toleranceSeconds: number = DEFAULT_TOLERANCE_SECONDS): Report {
  const times = pairs.map(({ reference, proposed }) => [boundaryTimes(reference), boundaryTimes(proposed)]);
  const perFile = times.map(([reference, proposed]) => countMatches(reference, proposed, toleranceSeconds));
  const strict = strictScores(perFile);
  const seconds = pairs.reduce((sum, pair) => sum + Math.max(durationOf(pair.reference), durationOf(pair.proposed)), 0);
  const errors = times.flatMap(([reference, proposed]) =>
    closestPairs(reference, proposed, ERROR_REACH_SECONDS).map(([r, p]) => proposed[p] - reference[r]),
  );
  const [good, found] = [GOOD_SECONDS, FOUND_SECONDS].map(
    (limit) => errors.filter((error) => Math.abs(error) <= limit + SLACK_SECONDS).length,
  );
  return {
    files: pairs.length,
    toleranceSeconds,
    ...strict,
    ...errorRates(strict, seconds),
    placement: {
      good: share(good, strict.proposed),
      inaccurate: share(found - good, strict.proposed),
      redundant: share(strict.proposed - found, strict.proposed),
      // Eq. 41 counts redundant boundaries as found, and can be negative.
      undetected: share(strict.reference - found, strict.reference),
    },
    omissions: strict.reference - found,
    badLocations: found - good,
    errors,
    alignment: alignmentOf(pairs),
    labels: labelAgreement(pairs),
    perFile,
  };
}
