import { InputError } from '../../../core/errors.ts';
import type { CheckedAgreement } from '../../../core/scoring/labellers.ts';
import { readTierInfos } from '../../project/grids.ts';
import { projectRevision, readRecordings } from '../../project/recordings.ts';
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
  const revision = projectRevision(open.project);
  const agreements: Packed<CheckedAgreement>[] = [];
  const differences: Packed<PlacedDifference[]>[] = [];
  let found = 0;
  await job.each(readRecordings(open.project), async ({ id, name }) => {
    if (!readTierInfos(open.project, id).some((info) => info.labeller === labeller)) return;
    const asked = { ...request, recording: id, recordingName: name, most: Math.max(0, MOST_DIFFERENCES - found) };
    const read = await open.store.readInWorker(agreementTasks.readDifferences, asked);
    if (!read) return;
    agreements.push(read.agreement);
    differences.push(read.differences);
    found += read.count;
  });
  if (agreements.length === 0)
    throw new InputError(
      `No recording has a tier "${tier}" from both you and ${labeller}. The two must have the same name.`,
    );
  const known = { ...request, revision, hasMore: found > MOST_DIFFERENCES };
  const input = { known, agreements, differences, most: MOST_DIFFERENCES };
  return { summary: '', result: await job.pool.run(agreementTasks.scoreAgreement, input, { signal: job.signal }) };
}
