import type { UtteranceLimits } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { activeModel } from '../../project/models.ts';
import type { Recording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

export const utterancesTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Finds and stores a recording's utterances, and gives their number; nothing if it was marked as done meanwhile. */
export async function findRecordingUtterances(
  open: OpenProject,
  job: Job,
  step: JobStep,
  recording: Recording,
  given: Partial<UtteranceLimits>,
  run: RunOptions,
): Promise<number | undefined> {
  const { leastPauseSeconds, longestSeconds } = readSettings(open.project);
  const limits = { leastPauseSeconds, longestSeconds, ...given };
  const result = await step.carryOut(recording, {
    plan: () => ({ ...open.audioOf(recording), ...limits, model: activeModel(open.project) }),
    compute: (input) => job.pool.run(utterancesTasks.findUtterances, input, run),
    commit: (assignment, { speakers }) =>
      open.store.writeInWorker(utterancesTasks.storeUtterances, { assignment, speakers }),
  });
  if (!result || result.stored.outcome === 'done') return undefined;
  return result.found.speakers.reduce((sum, { utterances }) => sum + utterances.length, 0);
}

export async function findProjectUtterances(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...given }: Partial<UtteranceLimits> & { recordings?: number[] },
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Find utterances', { corpusWide: ids?.length !== 1 });
  let [utterances, recordings] = [0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const found = await findRecordingUtterances(open, job, step, recording, given, run);
    if (found === undefined) return;
    utterances += found;
    recordings++;
  });
  return step.outcome(`Found ${count(utterances, 'utterance')} in ${count(recordings, 'recording')}.`);
}
