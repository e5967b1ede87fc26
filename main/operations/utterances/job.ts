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
    const { speakers } = await job.pool.run(
      utterancesTasks.findUtterances,
      { ...open.audioOf(recording), ...limits, model },
      run,
    );
    const stored = await open.store.writeInWorker(utterancesTasks.storeUtterances, {
      assignment: step.assign(recording),
      speakers,
    });
    step.note(stored);
    if (stored.outcome === 'done') return;
    for (const speaker of speakers) utterances += speaker.utterances.length;
    recordings++;
  });
  return step.outcome(`Found ${count(utterances, 'utterance')} in ${count(recordings, 'recording')}.`);
}
