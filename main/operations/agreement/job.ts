import { InputError } from '../../../core/errors.ts';
import type { TierPair } from '../../../core/scoring/report.ts';
import { readTierInfos } from '../../project/grids.ts';
import { readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { Comparison, ComparisonRequest, PlacedDifference } from './tasks.ts';

export const agreementTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const MOST_DIFFERENCES = 20_000;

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
    const read = await open.store.readInWorker(agreementTasks.readDifferences, asked);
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
  return { summary: '', result: await job.pool.run(agreementTasks.scoreAgreement, found, { signal: job.signal }) };
}
