import { basename } from 'node:path';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { readTranscriptFile } from '../../files/annotation.ts';
import { annotationsToRead, findAnnotations, foldName } from '../../files/corpus.ts';
import { hashOfFile } from '../../files/identity.ts';
import { rememberFile } from '../../project/files.ts';
import { type Recording, readRecording, readRecordings, updateRecording } from '../../project/recordings.ts';
import { readEncoding } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AnnotationFile } from './take-in.ts';

export const importTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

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
    importTasks.readForImport,
    { path, frames, sampleRate, audio, share, encoding: readEncoding(open.project) },
    job.runOptions,
  );
  const stored = await open.store.writeInWorker(importTasks.storeImport, {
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

/** Gives the recordings their text from another folder or from one table, as one step of undo. */
export async function importTranscripts(open: OpenProject, job: Job, source: string): Promise<Outcome> {
  const label = `Import transcripts from ${basename(source)}`;
  const step = new JobStep(open.project, job, label, { corpusWide: true, editsCheckedWork: true });
  const all = readRecordings(open.project);
  const encoding = readEncoding(open.project);
  const found = await job.pool.run(
    importTasks.findTexts,
    { source, names: all.map(({ name }) => name), encoding },
    job.runOptions,
  );
  job.warn(found.warnings);
  const texts = new Map(all.map(({ id }, i) => [id, found.texts[i]]));
  let lacking = 0;
  await job.each(step.select(), async (recording) => {
    const { transcript, transcriptPath, utterances, annotationPaths = [] } = texts.get(recording.id) ?? {};
    const timed = utterances ? transcriptPath : annotationPaths.at(0);
    if (transcriptPath !== undefined && !utterances) {
      const read =
        transcript === undefined
          ? await readTranscriptFile(transcriptPath, encoding)
          : { text: transcript, warnings: [] };
      job.warn(read.warnings);
      const input = { assignment: step.assign(recording), transcript: read.text };
      step.note(await open.store.writeInWorker(importTasks.storeTranscript, input));
    } else if (timed === undefined) lacking++;
    else if (recording.boundaries > 0)
      job.warn([`${recording.name} has tiers already, so ${basename(timed)} was not imported.`]);
    else await importInto(open, job, step, recording, timed, utterances);
  });
  const none = lacking > 0 ? ` There was none for ${count(lacking, 'recording')}.` : '';
  return step.outcome(`Imported the text of ${count(step.recordings, 'recording')}.${none}`);
}

/** Gives the recording that goes with each of `names`: by its whole path, or else by a file name that nothing else has. */
function matcher(recordings: readonly Recording[], names: readonly string[]): (name: string) => Recording {
  const byName = Map.groupBy(recordings, ({ name }) => foldName(name));
  const byFileName = Map.groupBy(recordings, ({ name }) => foldName(basename(name)));
  const fitting = (name: string): Recording[] =>
    byName.get(foldName(name)) ?? byFileName.get(foldName(basename(name))) ?? [];
  const claims = Map.groupBy(
    names.filter((name) => fitting(name).length === 1),
    (name) => fitting(name)[0],
  );
  return (name) => {
    const [recording, other] = fitting(name);
    if (!recording || other)
      throw new InputError(`${other ? 'several recordings have' : 'no recording has'} this name.`);
    const rival = claims.get(recording)?.find((each) => each !== name);
    if (rival === undefined || byName.has(foldName(name))) return recording;
    throw new InputError(
      `${rival} would go with recording ${recording.name} too, so this one was not imported. Import each folder by itself, under a name of its own.`,
    );
  };
}

/** Lays a colleague's annotations beside the user's own. */
export async function importLabeller(open: OpenProject, job: Job, folder: string, labeller: string): Promise<Outcome> {
  const { annotations, warnings } = await findAnnotations(folder);
  const recordingFor = matcher(
    readRecordings(open.project),
    annotations.map(({ name }) => name),
  );
  const step = new JobStep(open.project, job, `Import ${labeller}’s tiers`, {
    corpusWide: true,
    editsCheckedWork: true,
  });
  job.warn(warnings);
  await job.each(annotations, async ({ name, paths }, options) => {
    const recording = recordingFor(name);
    const { frames, sampleRate } = recording;
    const read = annotationsToRead(paths);
    job.warn(
      paths.slice(read.length).map((path) => `${path} was not read, since ${basename(read[0])} has the same name.`),
    );
    const files: AnnotationFile[] = [];
    for (const path of read)
      files.push(
        await job.pool.run(
          importTasks.readForImport,
          { path, frames, sampleRate, encoding: readEncoding(open.project) },
          options,
        ),
      );
    const stored = await open.store.writeInWorker(importTasks.storeImport, {
      assignment: step.assign(recording),
      files,
      labeller,
    });
    step.note(stored);
    job.warn(stored.warnings);
  });
  return step.outcome(`Imported ${labeller}’s tiers for ${count(step.recordings, 'recording')}.`);
}
