import { cohensKappa } from '../../../core/scoring/agreement.ts';
import {
  type CheckedAgreement,
  type ComparisonRequest,
  checkedAgreement,
  type OpenDifference,
  openDifferences,
  pairsCompared,
} from '../../../core/scoring/labellers.ts';
import { strictScores } from '../../../core/scoring/matching.ts';
import type { Report } from '../../../core/scoring/report.ts';
import { readGrid } from '../../project/grids.ts';
import { type EncodedJson, encodeJson, type Packed, pack, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export type PlacedDifference = OpenDifference & { recording: number; recordingName: string };

export interface Comparison extends ComparisonRequest {
  /** Over what the user has checked. */
  report: Pick<Report, 'files' | 'f1' | 'hits' | 'reference' | 'proposed' | 'labels'>;
  /** Those that are not settled yet, with one's own tier as the reference. */
  differences: PlacedDifference[];
  /** Whether there are more differences than are listed. */
  hasMore: boolean;
  /** How many of the user's boundaries the report leaves out, since they are proposals or were accepted in bulk. */
  unchecked: number;
  /** The project's, when the comparison began. */
  revision: number;
}

interface DifferencesRequest extends ComparisonRequest {
  recording: number;
  recordingName: string;
  most: number;
}

/** The user's tier and a colleague's, if the recording has both, with at `most` so many differences that are not settled. */
export const readDifferences = onProject((project, input: DifferencesRequest) => {
  const grid = readGrid(project, input.recording);
  const pairs = pairsCompared(grid, input);
  if (pairs.length === 0) return undefined;
  const { recording, recordingName, most, toleranceSeconds } = input;
  const open = pairs.flatMap((both) => openDifferences(grid, both, toleranceSeconds));
  const placed = open.slice(0, most).map((difference) => ({ ...difference, recording, recordingName }));
  return {
    agreement: pack(checkedAgreement(grid, pairs[0], toleranceSeconds)),
    differences: pack(placed),
    count: open.length,
  };
});

/** The agreement over all the recordings, with at `most` so many of their differences. */
export function scoreAgreement(input: {
  known: Omit<Comparison, 'report' | 'differences' | 'unchecked'>;
  agreements: Packed<CheckedAgreement>[];
  differences: Packed<PlacedDifference[]>[];
  most: number;
}): EncodedJson<Comparison> {
  const all = input.agreements.map(unpack);
  const files = all.filter(({ stretches }) => stretches.length > 0).length;
  const scored = all.flatMap(({ stretches }) => stretches);
  const { f1, hits, reference, proposed } = strictScores(scored.map(({ counts }) => counts));
  const pairs = scored.flatMap((each) => each.labels);
  const labels = pairs.length > 0 ? cohensKappa(pairs) : undefined;
  return encodeJson({
    ...input.known,
    report: { files, f1, hits, reference, proposed, labels },
    differences: input.differences.flatMap(unpack).slice(0, input.most),
    unchecked: all.reduce((sum, { unchecked }) => sum + unchecked, 0),
  });
}

export const readTiers = onProject((project, recording: number) => pack(readGrid(project, recording)));

export { reliabilityPart, scoreReliability } from './reliability.ts';
