import { evaluate, type TierPair } from '../../../core/scoring/report.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import type { Comparison } from './compare-labellers.ts';

export default function scoreAgreement(input: {
  pairs: Packed<TierPair>[];
  toleranceSeconds: number;
}): Comparison['report'] {
  const { files, f1, hits, reference, proposed, labels } = evaluate(input.pairs.map(unpack), input.toleranceSeconds);
  return { files, f1, hits, reference, proposed, labels };
}
