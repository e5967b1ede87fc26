import { boundaryTimes, type IntervalTier, tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { proposed } from '../../../core/annotation/segmentation.ts';
import type { Mark } from '../../../core/annotation/tier.ts';
import { evaluate, type Report, type TierPair } from '../../../core/scoring/report.ts';
import { type OperatingPoint, type SweepInput, sweep } from '../../../core/scoring/sweep.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { withOwnCandidates } from '../propose/own-candidates.ts';

/** A system's answer for one recording. A method's holds all that it considered, so every threshold is scored. */
export type Answer = { tier: Packed<IntervalTier> } | { analysis: Packed<Analysis> };

interface Input {
  references: { tier: Packed<IntervalTier>; utterances?: readonly Mark[]; duration: number }[];
  answers: Answer[];
  toleranceSeconds: number;
}

export default function score({ references, answers, toleranceSeconds }: Input): {
  report: Report;
  roc: OperatingPoint[];
} {
  const considered: SweepInput[] = [];
  const pairs = answers.map((answer, i): TierPair => {
    const reference = unpack(references[i].tier);
    if ('tier' in answer) return { reference, proposed: unpack(answer.tier) };
    const analysis = withOwnCandidates(unpack(answer.analysis), references[i].utterances);
    considered.push({
      candidates: analysis.candidates,
      reference: boundaryTimes(reference),
      duration: references[i].duration,
    });
    const times = proposed(analysis).map(({ time }) => time);
    const { items } = reference;
    return {
      reference,
      proposed: tierFromBoundaries(analysis.method, times, items[0].start, items[items.length - 1].end),
    };
  });
  return {
    report: evaluate(pairs, toleranceSeconds),
    roc: considered.length > 0 ? sweep(considered, toleranceSeconds) : [],
  };
}
