import { abridged } from '../../../core/formats/doubts-table.ts';
import { readRecording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { alignSettingsOf, lastFit } from './align-project.ts';
import type { Retyping } from './retyping.ts';
import { alignPlannedTask, planRetypingTask, storeRetypingTask } from './tasks.ts';

const WORDS_TOLD = 8;

/** Pronounces and aligns the words that a person says were spoken somewhere, as one step of undo. */
export async function retypeWords(open: OpenProject, job: Job, retyping: Retyping): Promise<Outcome> {
  const { project, store } = open;
  const recording = readRecording(project, retyping.recording);
  const step = new JobStep(project, job, 'Retype words', { editsCheckedWork: true });
  const plan = await store.readInWorker(planRetypingTask, retyping);
  const input = {
    ...(await alignSettingsOf(open)),
    ...open.audioOf(recording),
    fit: lastFit(open),
    plans: [plan],
    allSaid: true,
  };
  const [{ result }] = await open.pools.speech.run(alignPlannedTask, input, job.runOptions);
  step.note(await store.writeInWorker(storeRetypingTask, { assignment: step.assign(recording), retyping, result }));
  return step.outcome(`Aligned “${abridged(retyping.text, WORDS_TOLD)}”.`);
}
