import { type AnnotationTier, boundaryTimes } from '../annotation/annotation.ts';
import { mean } from '../dsp/statistics.ts';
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
import { FOUND_SECONDS, GOOD_SECONDS, type Ratings, ratings } from './ratings.ts';

export type { TierPair };

/** Shares from 0 to 1, pooled over the files, and times in seconds. */
export interface Report extends StrictScores, ErrorRates {
  files: number;
  toleranceSeconds: number;
  /** Matched one to one: proposed boundaries within 10 ms, within 20 ms and left over, and true ones left over. */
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
  ratings: Ratings;
  /** The means of the files' own scores, as Almpanidis and Kotropoulos give them. */
  averages: Record<'precision' | 'recall' | 'f1' | 'missedDetection' | 'falseAlarm', number>;
}

export const ERROR_REACH_SECONDS = 0.05;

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

function averagesOf(files: readonly MatchCounts[], durations: readonly number[]): Report['averages'] {
  const scores = files.map((counts, i) => ({ ...strictScores([counts]), ...errorRates(counts, durations[i]) }));
  const average = (key: keyof Report['averages']): number => mean(scores.map((file) => file[key]));
  return {
    precision: average('precision'),
    recall: average('recall'),
    f1: average('f1'),
    missedDetection: average('missedDetection'),
    falseAlarm: average('falseAlarm'),
  };
}

/** Every measure of how well the proposed tiers match their references. */
export function evaluate(pairs: readonly TierPair[], toleranceSeconds: number = DEFAULT_TOLERANCE_SECONDS): Report {
  const times = pairs.map(({ reference, proposed }) => [boundaryTimes(reference), boundaryTimes(proposed)]);
  const perFile = times.map(([reference, proposed]) => countMatches(reference, proposed, toleranceSeconds));
  const strict = strictScores(perFile);
  const durations = pairs.map((pair) => Math.max(durationOf(pair.reference), durationOf(pair.proposed)));
  const seconds = durations.reduce((sum, duration) => sum + duration, 0);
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
      undetected: share(strict.reference - found, strict.reference),
    },
    omissions: strict.reference - found,
    badLocations: found - good,
    errors,
    alignment: alignmentOf(pairs),
    labels: labelAgreement(pairs),
    perFile,
    ratings: ratings(times),
    averages: averagesOf(perFile, durations),
  };
}
