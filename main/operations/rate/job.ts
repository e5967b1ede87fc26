import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { count } from '../../../core/count.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Packed } from '../../workers/packed.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { alignSettingsOf, speakerInput } from '../align/job.ts';
import { analyse } from '../propose/job.ts';
import type { Ratings } from './tasks.ts';

const rateTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Makes proposals of the imported boundaries of words and phones, each with Juncture's confidence in it, as one step of undo. */
export async function rateImported(
  open: OpenProject,
  job: Job,
  { recordings: ids, tier }: { recordings?: number[]; tier?: string },
): Promise<Outcome> {
  const { store, project } = open;
  const common = await alignSettingsOf(open, job);
  const choice = { method: 'neural', options: {}, threshold: null, accurate: common.accurate };
  const step = new JobStep(project, job, 'Take as proposals', {
    corpusWide: ids?.length !== 1,
    editsCheckedWork: true,
  });
  await job.each(
    step.select(ids).filter(({ imported }) => imported > 0),
    async (recording, run) => {
      await step.carryOut(recording, {
        plan: () => store.readInWorker(rateTasks.planRating, { recording: recording.id, tier }),
        async compute(plans) {
          const ratings: Packed<Ratings>[] = [];
          for (const plan of plans) {
            const [name] = plan.tierNames;
            const analysis = await analyse(open, recording, choice, { signal: run.signal }, name);
            const input = speakerInput(open, recording, common, speakerOfTier(name));
            ratings.push(await job.pool.run(rateTasks.rate, { ...input, plan, analysis }, run));
          }
          return ratings;
        },
        commit: (assignment, ratings) => store.writeInWorker(rateTasks.storeRatings, { assignment, ratings }),
      });
    },
  );
  return step.outcome(
    step.recordings > 0
      ? `The imported boundaries of ${count(step.recordings, 'recording')} are proposals now. Review shows the least sure first.`
      : 'No tier of words or phones has imported boundaries. If yours has another name, select it first.',
  );
}
