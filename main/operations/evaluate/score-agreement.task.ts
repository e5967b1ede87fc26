import { evaluate, type TierPair } from '../../../core/scoring/report.ts';
import { type EncodedJson, encodeJson, type Packed, unpack } from '../../workers/packed.ts';
import type { Comparison, ComparisonRequest, PlacedDifference } from './compare-labellers.ts';

/** The agreement over all the pairs of tiers, with at `most` so many of their differences. */
export default function scoreAgreement(input: {
  request: ComparisonRequest;
  pairs: Packed<TierPair>[];
  differences: Packed<PlacedDifference[]>[];
  most: number;
}): EncodedJson<Comparison> {
  const { request, pairs, differences, most } = input;
  const { files, f1, hits, reference, proposed, labels } = evaluate(pairs.map(unpack), request.toleranceSeconds);
  const report = { files, f1, hits, reference, proposed, labels };
  return encodeJson({ ...request, report, differences: differences.flatMap(unpack).slice(0, most) });
}
