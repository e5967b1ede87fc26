import { basename } from 'node:path';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { annotationsToRead, findAnnotations, foldName } from '../../files/corpus.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { readEncoding } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AnnotationFile } from './import-annotation.task.ts';
import { importAnnotationTask, storeImportTask } from './tasks.ts';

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
          importAnnotationTask,
          { path, frames, sampleRate, encoding: readEncoding(open.project) },
          options,
        ),
      );
    const stored = await open.store.writeInWorker(storeImportTask, {
      assignment: step.assign(recording),
      files,
      labeller,
    });
    step.note(stored);
    job.warn(stored.warnings);
  });
  return step.outcome(`Imported ${labeller}’s tiers for ${count(step.recordings, 'recording')}.`);
}
