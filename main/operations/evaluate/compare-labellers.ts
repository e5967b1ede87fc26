import type { Difference } from '../../../core/annotation/reconcile.ts';
import { InputError } from '../../../core/errors.ts';
import type { Report, TierPair } from '../../../core/scoring/report.ts';
import { readTierInfos } from '../../project/grids.ts';
import { readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { readDifferencesTask, scoreAgreementTask } from './tasks.ts';

const MOST_DIFFERENCES = 20_000;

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

export async function compareLabellers(
  open: OpenProject,
  job: Job,
  request: ComparisonRequest,
): Promise<Outcome<Comparison>> {
  const { labeller, tier } = request;
  const pairs: Packed<TierPair>[] = [];
  const differences: Packed<PlacedDifference[]>[] = [];
  let listed = 0;
  await job.each(readRecordings(open.project), async ({ id, name }) => {
    if (!readTierInfos(open.project, id).some((info) => info.labeller === labeller)) return;
    const asked = { ...request, recording: id, recordingName: name, most: MOST_DIFFERENCES - listed };
    const read = await open.store.readInWorker(readDifferencesTask, asked);
    if (!read) return;
    pairs.push(read.pair);
    differences.push(read.differences);
    listed = Math.min(MOST_DIFFERENCES, listed + read.count);
  });
  if (pairs.length === 0)
    throw new InputError(
      `No recording has a tier "${tier}" from both you and ${labeller}. The two must have the same name.`,
    );
  const found = { request, pairs, differences, most: MOST_DIFFERENCES };
  return { summary: '', result: await job.pool.run(scoreAgreementTask, found, { signal: job.signal }) };
}
