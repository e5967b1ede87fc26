import { count } from '../../../core/count.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { followMovedFile, knownFile } from '../../project/files.ts';
import {
  freeName,
  type Recording,
  readRecording,
  readRecordings,
  recordingWithAudio,
  updateRecording,
} from '../../project/recordings.ts';
import { readEncoding, readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { importTasks } from './job.ts';
import type { AnnotationFile, Scanned } from './take-in.ts';
import { type Arrival, takeIn } from './take-in.ts';

const UNPAIRED_NAMED = 5;

/** Reads the annotations of a recording that has none yet. One that cannot be read is tried again at the next opening. */
async function readFirst(
  job: Job,
  encoding: EncodingHint | undefined,
  found: Scanned,
  { frames, sampleRate }: Pick<Recording, 'frames' | 'sampleRate'>,
  options: RunOptions,
): Promise<AnnotationFile[]> {
  const files: AnnotationFile[] = [];
  for (const { path } of found.annotations) {
    try {
      const input = { path, frames, sampleRate, encoding, audio: { audioPath: found.audioPath } };
      files.push(await job.pool.run(importTasks.readForImport, input, options));
    } catch (error) {
      job.signal.throwIfAborted();
      job.fail(path, error);
    }
  }
  return files;
}

/** Checks each recording's audio, and gives those whose audio is gone. */
async function checkAudio(open: OpenProject, job: Job): Promise<Recording[]> {
  const missing: Recording[] = [];
  await job.each(readRecordings(open.project), async (recording) => {
    const problem = open.problemOf(recording);
    if (problem !== recording.problem)
      await open.store.write(() => updateRecording(open.project, recording.id, { problem }));
    if (problem === 'missing') missing.push(recording);
    if (problem === 'changed') job.warn([`${recording.audio} has changed since it was annotated.`]);
  });
  return missing;
}

/** Brings the project up to date with its folders, and with the recording `audio` if one is given. */
export async function intakeFolders(open: OpenProject, job: Job, audio?: string): Promise<Outcome> {
  const { project } = open;
  const folders = readSettings(project).folders.map((folder) => project.located(folder));
  const inputs = [...folders.filter((folder) => open.mayRead(folder)), ...(audio ? [audio] : [])];
  const missing = await checkAudio(open, job);
  const encoding = readEncoding(project);
  let added = 0;
  const store = async (arrival: Arrival): Promise<void> => {
    const { isNew, warnings } = await (arrival.files.length > 0
      ? open.store.writeInWorker(importTasks.storeArrival, arrival)
      : open.store.write(() => takeIn(project, arrival)));
    job.warn(warnings);
    if (isNew) added++;
  };
  for (const input of inputs) {
    const { recordings, unpaired, warnings } = await job.pool.run(
      importTasks.scan,
      { input, encoding },
      job.runOptions,
    );
    const strays = unpaired.filter((path) => !knownFile(project, path)).map((path) => project.stored(path));
    const addedBefore = added;
    await job.each(recordings, async (found, options) => {
      const audio = project.stored(found.audioPath);
      const known = recordingWithAudio(project, audio);
      if (known !== undefined) {
        const recording = readRecording(project, known);
        return store({
          found,
          files: recording.annotated ? [] : await readFirst(job, encoding, found, recording, options),
        });
      }
      const identified = await job.pool.run(importTasks.identifyAudio, found.audioPath, options);
      const { facts } = identified;
      const renamed = missing.findIndex(({ fingerprint }) => fingerprint === facts.fingerprint);
      if (renamed < 0)
        return store({ found, files: await readFirst(job, encoding, found, facts, options), audio: identified });
      const [{ id }] = missing.splice(renamed, 1);
      await open.store.write(() => {
        updateRecording(project, id, { ...facts, audio, name: freeName(project, found.name, id), problem: null });
        for (const { path, hash } of found.annotations) followMovedFile(project, path, hash);
      });
    });
    job.warn(warnings);
    if (strays.length > 0 && added > addedBefore) {
      const named = strays.slice(0, UNPAIRED_NAMED).join(', ') + (strays.length > UNPAIRED_NAMED ? ' and more' : '');
      job.warn([`No recording goes with ${count(strays.length, 'file')}: ${named}.`]);
    }
  }
  job.warn(missing.map(({ audio }) => `${audio} is missing. Open its recording to relink it.`));
  return { summary: added > 0 ? `Added ${count(added, 'recording')}.` : '' };
}
