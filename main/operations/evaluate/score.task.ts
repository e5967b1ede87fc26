import { evaluate, type Report, type TierPair } from '../../../core/scoring/report.ts';
import { type OperatingPoint, type SweepInput, sweep } from '../../../core/scoring/sweep.ts';

interface Input {
  pairs: TierPair[];
  /** For a method: all that it considered, to score every threshold. */
  candidates?: SweepInput[];
  toleranceSeconds: number;
}

export default function score({ pairs, candidates, toleranceSeconds }: Input): {
  report: Report;
  roc: OperatingPoint[];
} {
  return { report: evaluate(pairs, toleranceSeconds), roc: candidates ? sweep(candidates, toleranceSeconds) : [] };
}
