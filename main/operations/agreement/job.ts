import { type AcousticSettings, DEFAULT_ACOUSTICS } from '../../../core/acoustics/settings.ts';
import { holdsConflicts } from '../../../core/annotation/conflicts.ts';
import { labelMatcher } from '../../../core/corpus/pattern.ts';
import { InputError } from '../../../core/errors.ts';
import type { CheckedAgreement, ComparisonRequest } from '../../../core/scoring/labellers.ts';
import type { Reliability } from '../../../core/scoring/reliability.ts';
import { readTierInfos } from '../../project/grids.ts';
import { projectRevision, readRecordings } from '../../project/recordings.ts';
import { readSpeakerSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { ReliabilityPart, ReliabilityRequest } from './reliability.ts';
import type { Comparison, PlacedDifference } from './tasks.ts';

export const agreementTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

const MOST_DIFFERENCES = 20_000;

function noCounterparts({ labeller, tier, theirTier = tier }: ComparisonRequest): InputError {
  return new InputError(
    `No recording has a tier "${tier}" from you and a tier "${theirTier}" from ${labeller}. Both must hold intervals, or both points.`,
  );
}

export async function compareLabellers(
  open: OpenProject,
  job: Job,
  request: ComparisonRequest,
): Promise<Outcome<Comparison>> {
  const { labeller } = request;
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
  if (agreements.length === 0) throw noCounterparts(request);
  const known = { ...request, revision, hasMore: found > MOST_DIFFERENCES };
  const input = { known, agreements, differences, most: MOST_DIFFERENCES };
  return { summary: '', result: await job.pool.run(agreementTasks.scoreAgreement, input, { signal: job.signal }) };
}

/** The agreement on boundaries, labels and measurements, over what both have checked. */
export async function measureReliability(
  open: OpenProject,
  job: Job,
  { acoustics = DEFAULT_ACOUSTICS, ...request }: ReliabilityRequest & { acoustics?: AcousticSettings },
): Promise<Outcome<Reliability>> {
  const { project, store } = open;
  if (holdsConflicts(request.labeller))
    throw new InputError(
      `The tiers of ${request.labeller} are your own but for the conflicts, so they measure no agreement.`,
    );
  if (request.label) labelMatcher(request.label, 'pattern');
  const measuring = { settings: acoustics, table: readSpeakerSettings(project) };
  const recordings = readRecordings(project).filter(({ id }) =>
    readTierInfos(project, id).some(({ labeller }) => labeller === request.labeller),
  );
  const found: (Packed<ReliabilityPart> | undefined)[] = [];
  await job.each(recordings, async (listed, run) => {
    const recording = { ...open.audioOf(listed), id: listed.id, name: listed.name };
    const input = {
      grid: await store.readInWorker(agreementTasks.readTiers, listed.id),
      recording,
      request,
      measuring,
    };
    found[recordings.indexOf(listed)] = await job.pool.run(agreementTasks.reliabilityPart, input, run);
  });
  const parts = found.filter((part) => part !== undefined);
  if (parts.length === 0 && job.state.failureCount === 0) throw noCounterparts(request);
  const result = await job.pool.run(agreementTasks.scoreReliability, { parts, request }, { signal: job.signal });
  return { summary: '', result };
}
