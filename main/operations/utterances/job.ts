import type { UtteranceLimits } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { activeModel } from '../../project/models.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

export const utterancesTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export async function findProjectUtterances(
  open: OpenProject,
  job: Job,
  { recordings: ids, ...given }: Partial<UtteranceLimits> & { recordings?: number[] },
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Find utterances', { corpusWide: ids?.length !== 1 });
  const { leastPauseSeconds, longestSeconds } = readSettings(open.project);
  const limits = { leastPauseSeconds, longestSeconds, ...given };
  const model = activeModel(open.project);
  let [utterances, recordings] = [0, 0];
  await job.each(step.select(ids), async (recording, run) => {
    const result = await step.carryOut(recording, {
      plan: () => ({ ...open.audioOf(recording), ...limits, model }),
      compute: (input) => job.pool.run(utterancesTasks.findUtterances, input, run),
      commit: (assignment, { speakers }) =>
        open.store.writeInWorker(utterancesTasks.storeUtterances, { assignment, speakers }),
    });
    if (!result || result.stored.outcome === 'done') return;
    for (const speaker of result.found.speakers) utterances += speaker.utterances.length;
    recordings++;
  });
  return step.outcome(`Found ${count(utterances, 'utterance')} in ${count(recordings, 'recording')}.`);
}
