import { count } from '../../../core/count.ts';
import { activeModel } from '../../project/models.ts';
import type { Recording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { lastFit } from '../align/align-project.ts';
import { analyse } from './propose-project.ts';
import type { RefreshedTier } from './store-refreshed.task.ts';
import { readRefreshableTask, retimeTask, storeRefreshedTask } from './tasks.ts';

/** Makes the model's own open proposals in one recording anew: unlabelled ones by segmenting, labelled ones by realigning. */
async function refreshOne(open: OpenProject, recording: Recording, step: JobStep, run: RunOptions): Promise<void> {
  const { project, store, pools } = open;
  const { phoneTier } = readSettings(project);
  const refreshable = await store.readInWorker(readRefreshableTask, { recording: recording.id, phoneTier });
  const tiers: RefreshedTier[] = [];
  for (const { tierName, choice, runs } of refreshable) {
    const analysis = choice && (await analyse(open, recording, choice, run, tierName));
    const input = { ...open.audioOf(recording, tierName), model: activeModel(project), fit: lastFit(open) };
    tiers.push({
      tierName,
      analysis,
      retimed: runs && (await pools.background.run(retimeTask, { ...input, runs }, run)),
    });
  }
  if (tiers.length > 0)
    step.note(await store.writeInWorker(storeRefreshedTask, { assignment: step.assign(recording), tiers }));
}

/** Refreshes the untouched proposals with the model in use, as one step of undo, or as a part of `step`. */
export async function refreshProposals(
  open: OpenProject,
  job: Job,
  step: JobStep = new JobStep(open.project, job, 'Refresh proposals', { corpusWide: true }),
): Promise<Outcome> {
  await job.each(
    step.select().filter(({ proposals, problem }) => proposals > 0 && !problem),
    (recording, run) => refreshOne(open, recording, step, run),
  );
  return step.outcome(`Refreshed the proposals of ${count(step.recordings, 'recording')}.`);
}
