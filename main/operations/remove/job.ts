import { count } from '../../../core/count.ts';
import { fingerprintOf } from '../../files/identity.ts';
import { type Recording, type RecordingPatch, readEvenIfRemoved, readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

const removeTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Changes the recordings as one step of undo. It gives that step, and the name or the number of those that changed. */
async function changeAll(
  open: OpenProject,
  job: Job,
  verb: string,
  recordings: readonly Recording[],
  patchOf: (recording: Recording) => RecordingPatch,
): Promise<{ step: JobStep; which: string }> {
  const named = (many: number): string =>
    many === 1 && recordings.length === 1 ? recordings[0].name : count(many, 'recording');
  const step = new JobStep(open.project, job, `${verb} ${named(recordings.length)}`, { corpusWide: true });
  await job.each(recordings, async (recording) => {
    const input = { assignment: step.assign(recording), patch: patchOf(recording) };
    step.note(await open.store.writeInWorker(removeTasks.storeRemoval, input));
  });
  return { step, which: named(step.recordings) };
}

/** Takes recordings out of the project. Their work stays in its file, and no file on disk is touched. */
export async function removeRecordings(open: OpenProject, job: Job, ids: readonly number[]): Promise<Outcome> {
  const recordings = readRecordings(open.project, [...new Set(ids)]);
  const { step, which } = await changeAll(open, job, 'Remove', recordings, (recording) => {
    const hasChanged = open.problemOf(recording) === 'changed';
    const removedFingerprint = hasChanged
      ? fingerprintOf(open.project.located(recording.audio))
      : recording.fingerprint;
    return { removed: 'asked', removedFingerprint };
  });
  return step.outcome(`Removed ${which} from the project. No file was deleted.`);
}

/** Brings removed recordings back, with all their work. `audio` is where the file of one has been moved to. */
export async function restoreRecordings(
  open: OpenProject,
  job: Job,
  ids: readonly number[],
  audio?: string,
): Promise<Outcome> {
  const recordings = [...new Set(ids)]
    .map((id) => readEvenIfRemoved(open.project, id))
    .filter(({ removed }) => removed);
  const { step, which } = await changeAll(open, job, 'Bring back', recordings, (recording) => ({
    removed: null,
    removedFingerprint: null,
    audio,
    problem: open.problemOf({ ...recording, audio: audio ?? recording.audio }),
  }));
  return step.outcome(`Brought back ${which}.`);
}
