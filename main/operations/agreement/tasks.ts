import { plainTier } from '../../../core/annotation/exchange.ts';
import type { Difference } from '../../../core/annotation/reconcile.ts';
import { counterpartsOf, settlingTime } from '../../../core/annotation/reconcile.ts';
import { differences } from '../../../core/scoring/agreement.ts';
import type { Report } from '../../../core/scoring/report.ts';
import { evaluate, type TierPair } from '../../../core/scoring/report.ts';
import { readGrid } from '../../project/grids.ts';
import { type EncodedJson, encodeJson, type Packed, pack, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export interface ComparisonRequest {
  labeller: string;
  tier: string;
  toleranceSeconds: number;
}

export type PlacedDifference = Difference & { recording: number; recordingName: string };

export interface Comparison extends ComparisonRequest {
  report: Pick<Report, 'files' | 'f1' | 'hits' | 'reference' | 'proposed' | 'labels'>;
  /** Those that are not settled yet, with one's own tier as the reference. */
  differences: PlacedDifference[];
}

interface DifferencesRequest extends ComparisonRequest {
  recording: number;
  recordingName: string;
  most: number;
}

/** The user's tier and a colleague's, if the recording has both, with at `most` so many differences that are not settled. */
export const readDifferences = onProject((project, input: DifferencesRequest) => {
  const grid = readGrid(project, input.recording);
  const both = counterpartsOf(grid, input.tier, input.labeller);
  if (!both) return undefined;
  const pair = { reference: plainTier(grid, both.mine), proposed: plainTier(grid, both.theirs) };
  const settled = new Set(both.theirs.rejected);
  const unsettled = differences(pair, input.toleranceSeconds).filter(
    (difference) => !settled.has(settlingTime(grid, both.theirs, difference)),
  );
  const { recording, recordingName, most } = input;
  const placed = unsettled.slice(0, most).map((difference) => ({ ...difference, recording, recordingName }));
  return { pair: pack(pair), differences: pack(placed), count: placed.length };
});

/** The agreement over all the pairs of tiers, with at `most` so many of their differences. */
export function scoreAgreement(input: {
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
