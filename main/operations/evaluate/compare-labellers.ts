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
  const { labeller, tier, toleranceSeconds } = request;
  const pairs: Packed<TierPair>[] = [];
  const unsettled: PlacedDifference[] = [];
  await job.each(readRecordings(open.project), async ({ id, name }) => {
    if (!readTierInfos(open.project, id).some((info) => info.labeller === labeller)) return;
    const most = MOST_DIFFERENCES - unsettled.length;
    const read = await open.store.readInWorker(readDifferencesTask, { ...request, recording: id, most });
    if (!read) return;
    pairs.push(read.pair);
    for (const difference of read.differences.slice(0, MOST_DIFFERENCES - unsettled.length))
      unsettled.push({ ...difference, recording: id, recordingName: name });
  });
  if (pairs.length === 0)
    throw new InputError(
      `No recording has a tier "${tier}" from both you and ${labeller}. The two must have the same name.`,
    );
  const report = await job.pool.run(scoreAgreementTask, { pairs, toleranceSeconds }, { signal: job.signal });
  return { summary: '', result: { ...request, report, differences: unsettled } };
}
