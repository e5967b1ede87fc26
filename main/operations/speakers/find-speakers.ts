import { count } from '../../../core/count.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { findOwnersTask, readOwnTiersTask, storeOwnersTask } from './tasks.ts';

/** Gives tiers the roles and channels that importing them would, where they have none. One step of undo. */
export async function findSpeakers(open: OpenProject, job: Job, request: { recordings?: number[] }): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Find speakers and channels', { corpusWide: true });
  const annotated = step.select(request.recordings).filter((recording) => recording.annotated);
  await job.each(annotated, async (recording, run) => {
    const annotation = await open.store.readInWorker(readOwnTiersTask, recording.id);
    const owners = await job.pool.run(
      findOwnersTask,
      { audioPath: open.audioOf(recording).audioPath, annotation },
      run,
    );
    step.note(await open.store.writeInWorker(storeOwnersTask, { assignment: step.assign(recording), owners }));
  });
  const found = `Found speakers or channels in ${count(step.recordings, 'recording')}.`;
  return step.outcome(step.recordings > 0 ? found : 'No new speaker or channel was found.');
}
