import { basename } from 'node:path';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { findRecordings, foldName } from '../../files/corpus.ts';
import { stampOf } from '../../files/identity.ts';
import { readRecording, readRecordings } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { importTasks } from '../import/job.ts';

export const relinkTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** Points one recording at a file that the user picked. */
export async function relinkFile(open: OpenProject, job: Job, id: number, path: string): Promise<Outcome> {
  const recording = readRecording(open.project, id);
  const { facts } = await job.pool.run(importTasks.identifyAudio, path, job.runOptions);
  const step = new JobStep(open.project, job, 'Relink');
  step.note(await open.store.writeInWorker(relinkTasks.storeLink, { assignment: step.assign(recording), path, facts }));
  const duration = facts.frames / facts.sampleRate;
  if (Math.abs(duration - recording.duration) > 0.001) {
    job.warn([
      `${basename(path)} lasts ${duration.toFixed(3)} s, and the audio that was annotated ${recording.duration.toFixed(3)} s. Check that the boundaries still fit.`,
    ]);
  }
  return step.outcome(
    step.recordings > 0 || recording.audio === open.project.stored(path)
      ? `${recording.name} now uses ${basename(path)}.`
      : '',
  );
}

/** Finds the missing audio in a folder, by content: files of other names match, and other files of the same name do not. */
export async function relinkFolder(open: OpenProject, job: Job, folder: string): Promise<Outcome> {
  const missing = readRecordings(open.project).filter(({ problem }) => problem === 'missing');
  const total = missing.length;
  const step = new JobStep(open.project, job, 'Relink', { corpusWide: true });
  const sizes = new Set(missing.map(({ size }) => size));
  const found = (await findRecordings(folder)).recordings.filter(({ audioPath }) =>
    sizes.has(stampOf(audioPath)?.size ?? -1),
  );
  await job.each(found, async ({ audioPath }, options) => {
    const { facts } = await job.pool.run(importTasks.identifyAudio, audioPath, options);
    const alike = missing.filter(({ fingerprint }) => fingerprint === facts.fingerprint);
    const recording =
      alike.find(({ audio }) => foldName(basename(audio)) === foldName(basename(audioPath))) ?? alike[0];
    if (!recording) return;
    missing.splice(missing.indexOf(recording), 1);
    step.note(
      await open.store.writeInWorker(relinkTasks.storeLink, {
        assignment: step.assign(recording),
        path: audioPath,
        facts,
      }),
    );
  });
  return step.outcome(`Found ${step.recordings} of ${count(total, 'missing recording')}.`);
}

/** Takes a recording's audio as it now is, after it changed on disk. */
export function acceptChangedAudio(open: OpenProject, job: Job, id: number): Promise<Outcome> {
  const { audio } = readRecording(open.project, id);
  const path = open.project.located(audio);
  if (!open.mayRead(path)) throw new InputError(`${audio}: the audio is missing. Relink it.`);
  return relinkFile(open, job, id, path);
}
