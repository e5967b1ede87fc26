import { type IntervalTier, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import type { SystemScore } from '../../../core/scoring/experiment.ts';
import { evaluate, type TierPair } from '../../../core/scoring/report.ts';
import { BETAS, bestPoint, type OperatingPoint, operatingPoint, STRENGTHS } from '../../../core/scoring/sweep.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { Found, Tallies } from './run-variants.task.ts';

/** A system's answers, one for each reference; or the spacing of boundaries that pay no regard to the sound. */
export type Answers = { tiers: Packed<IntervalTier>[] } | { found: Found[] } | { everySeconds: number };

interface Input {
  references: Packed<IntervalTier>[];
  answers: Answers;
  toleranceSeconds: number;
}

export default function score(input: Input): Pick<SystemScore, 'report' | 'roc' | 'best' | 'rocOver'> {
  const { answers } = input;
  const references = input.references.map(unpack);
  const extents = references.map(({ items }) => [items[0].start, items[items.length - 1].end]);
  const pairs = references.map((reference, i): TierPair => {
    if ('tiers' in answers) return { reference, proposed: unpack(answers.tiers[i]) };
    const [start, end] = extents[i];
    const times =
      'found' in answers
        ? [...answers.found[i].times]
        : Array.from({ length: Math.ceil(end / answers.everySeconds) }, (_, n) => n * answers.everySeconds);
    return { reference, proposed: tierFromBoundaries('', times, start, end) };
  });
  const report = evaluate(pairs, input.toleranceSeconds);
  if (!('found' in answers)) return { report, roc: [], best: null, rocOver: 'confidence' };

  const seconds = extents.reduce((sum, [start, end]) => sum + end - start, 0);
  const curve = (thresholds: readonly number[], files: Tallies[]): OperatingPoint[] =>
    thresholds.map((threshold, k) => {
      const counts = files.map(({ proposed, hits }, i) => ({
        ...report.perFile[i],
        proposed: proposed[k],
        hits: hits[k],
      }));
      return operatingPoint(threshold, counts, seconds);
    });
  const byStrength = curve(
    STRENGTHS,
    answers.found.map((one) => one.byStrength),
  );
  const byBeta = answers.found.flatMap((one) => one.byBeta ?? []);
  const best = bestPoint(byStrength);
  return byBeta.length > 0
    ? { report, roc: curve(BETAS, byBeta), best, rocOver: 'threshold' }
    : { report, roc: byStrength, best, rocOver: 'confidence' };
}
