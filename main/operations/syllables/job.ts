import { count } from '../../../core/count.ts';
import { readSpeakerSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { projectPronouncing } from '../measure/job.ts';

const syllableTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Makes or renews each speaker's tier of syllables, as one step of undo. */
export async function addSyllables(
  open: OpenProject,
  job: Job,
  { recordings: ids }: { recordings?: number[] },
): Promise<Outcome> {
  const { project, store } = open;
  const step = new JobStep(project, job, 'Add syllables', { corpusWide: ids?.length !== 1 });
  const common = { table: readSpeakerSettings(project), pronouncing: await projectPronouncing(open) };
  await job.each(
    step.select(ids).filter(({ annotated }) => annotated),
    async (recording, run) => {
      const { id, name } = recording;
      await step.carryOut(recording, {
        plan: () => store.readInWorker(syllableTasks.readPhones, id),
        compute: (plan) => job.pool.run(syllableTasks.findSyllables, { ...common, ...plan, id, name }, run),
        commit: (assignment, tiers, { revision }) =>
          store.writeInWorker(syllableTasks.storeSyllables, { assignment, revision, tiers }),
      });
    },
  );
  return step.outcome(
    step.recordings > 0
      ? `Wrote the syllables of ${count(step.recordings, 'recording')}.`
      : 'There were no new syllables to write. They need aligned phones.',
  );
}
