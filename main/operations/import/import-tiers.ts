import { basename } from 'node:path';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { hashOfFile } from '../../files/identity.ts';
import { rememberFile } from '../../project/files.ts';
import { type Recording, readRecording, updateRecording } from '../../project/recordings.ts';
import { readEncoding } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { importAnnotationTask, storeImportTask } from './tasks.ts';

/** Reads an annotation into a recording as a part of `step`. It gives the number of tiers, unless it left the recording alone. */
export async function importInto(
  open: OpenProject,
  job: Job,
  step: JobStep,
  recording: Recording,
  path: string,
  share?: Annotation,
): Promise<number | undefined> {
  const { frames, sampleRate } = recording;
  const audio = open.problemOf(recording) ? undefined : open.audioOf(recording);
  const file = await job.pool.run(
    importAnnotationTask,
    { path, frames, sampleRate, audio, share, encoding: readEncoding(open.project) },
    job.runOptions,
  );
  const stored = await open.store.writeInWorker(storeImportTask, {
    assignment: step.assign(recording),
    files: [file],
    labeller: null,
  });
  step.note(stored);
  job.warn(stored.warnings);
  return stored.outcome === 'done' ? undefined : file.tiers;
}

/** Reads an annotation into a recording, as one step of undo. */
export async function importFile(open: OpenProject, job: Job, id: number, path: string): Promise<Outcome> {
  const recording = readRecording(open.project, id);
  const step = new JobStep(open.project, job, `Import ${basename(path)}`, { editsCheckedWork: true });
  const tiers = await importInto(open, job, step, recording, path);
  return step.outcome(tiers === undefined ? '' : `Imported ${count(tiers, 'tier')} into ${recording.name}.`);
}

/** Reads the recording's own annotation again, after it changed on disk. */
export function importChanged(open: OpenProject, job: Job, id: number): Promise<Outcome> {
  const { changedFile, name } = readRecording(open.project, id);
  const path = open.project.located(changedFile ?? '');
  if (!changedFile || !open.mayRead(path)) throw new InputError(`The annotation of ${name} is no longer there.`);
  return importFile(open, job, id, path);
}

/** Keeps the project's tiers, and stops pointing out that the annotation on disk has changed. */
export function ignoreChangedFile(open: OpenProject, { id, changedFile }: Recording): Promise<void> {
  const { project } = open;
  const path = project.located(changedFile ?? '');
  const hash = changedFile && open.mayRead(path) ? hashOfFile(path) : undefined;
  return open.store.write(() => {
    if (hash) rememberFile(project, path, { role: 'ignored', hash });
    updateRecording(project, id, { changedFile: null });
  });
}
