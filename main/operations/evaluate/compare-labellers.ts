import { plainTier } from '../../../core/annotation/exchange.ts';
import { counterpartsOf, type Difference, settlingTime } from '../../../core/annotation/reconcile.ts';
import { InputError } from '../../../core/errors.ts';
import { differences, type TierPair } from '../../../core/scoring/agreement.ts';
import type { Report } from '../../../core/scoring/report.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import { readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { scoreTask } from './tasks.ts';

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
  const pairs: TierPair[] = [];
  const unsettled: PlacedDifference[] = [];
  await job.each(readRecordings(open.project), ({ id, name }) => {
    if (!readTierInfos(open.project, id).some((info) => info.labeller === labeller)) return;
    const grid = readGrid(open.project, id);
    const both = counterpartsOf(grid, tier, labeller);
    if (!both) return;
    const pair = { reference: plainTier(grid, both.mine), proposed: plainTier(grid, both.theirs) };
    const settled = new Set(both.theirs.rejected);
    pairs.push(pair);
    for (const difference of differences(pair, toleranceSeconds)) {
      if (!settled.has(settlingTime(grid, both.theirs, difference)) && unsettled.length < MOST_DIFFERENCES)
        unsettled.push({ ...difference, recording: id, recordingName: name });
    }
  });
  if (pairs.length === 0)
    throw new InputError(
      `No recording has a tier "${tier}" from both you and ${labeller}. The two must have the same name.`,
    );
  const { files, f1, hits, reference, proposed, labels } = (
    await job.pool.run(scoreTask, { pairs, toleranceSeconds }, { signal: job.signal })
  ).report;
  return {
    summary: '',
    result: { ...request, report: { files, f1, hits, reference, proposed, labels }, differences: unsettled },
  };
}
