import { count } from '../../../core/count.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { followMovedFile, knownFile } from '../../project/files.ts';
import type { Project } from '../../project/project.ts';
import {
  type AudioFacts,
  factsAfterMove,
  freeName,
  listRecordings,
  type Recording,
  readEvenIfRemoved,
  readRecording,
  readRecordings,
  recordingWithAudio,
  soundPathOf,
  updateRecording,
} from '../../project/recordings.ts';
import { removedWithAudio } from '../../project/removal.ts';
import { readEncoding, readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { restoreRecordings } from '../remove/job.ts';
import { asInProject } from './grouping.ts';
import { importTasks } from './job.ts';
import { readThrough } from './read-through.ts';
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
  audioPath = found.audioPath,
): Promise<AnnotationFile[]> {
  const files: AnnotationFile[] = [];
  for (const { path } of found.annotations) {
    try {
      const input = { path, frames, sampleRate, encoding, audio: { audioPath } };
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
    const problem = open.problemOf(recording, { glance: true });
    if (problem !== recording.problem) await open.noteProblem(recording.id);
    if (problem === 'missing') missing.push(recording);
  });
  return missing;
}

/** Follows a recording to its renamed file, unless either has been relinked since it was found missing. */
function followRenamed(project: Project, recording: Recording, found: Scanned, facts: AudioFacts): void {
  const { id, audio: old } = recording;
  const audio = project.stored(found.audioPath);
  if (readEvenIfRemoved(project, id).audio !== old || recordingWithAudio(project, audio) !== undefined) return;
  updateRecording(project, id, {
    ...factsAfterMove(recording, facts),
    audio,
    name: freeName(project, found.name, id),
    problem: null,
  });
  for (const { path, hash } of found.annotations) followMovedFile(project, path, hash);
}

/** As things stand now, since the user may have relinked or removed a recording while the folder was being read. */
function audioWarnings(project: Project): string[] {
  return listRecordings(project).flatMap(({ id, problem }) => {
    if (problem === null) return [];
    const { audio } = readEvenIfRemoved(project, id);
    return problem === 'missing'
      ? `${audio} is missing. Open its recording to relink it.`
      : `${audio} has changed since it was annotated.`;
  });
}

/** Brings the project up to date with its folders, and with the file that the user `asked` for, even if it was removed. */
export async function intakeFolders(
  open: OpenProject,
  job: Job,
  asked?: string,
): Promise<Outcome<{ lackingAudio: number }>> {
  const { project } = open;
  project.checkEditable();
  const folders = readSettings(project).folders.map((folder) => project.located(folder));
  const inputs = [...folders.filter((folder) => open.mayRead(folder)), ...(asked ? [asked] : [])];
  const missing = await checkAudio(open, job);
  const encoding = readEncoding(project);
  let added = 0;
  let restored: Outcome | undefined;
  const store = async (arrival: Arrival): Promise<void> => {
    const { isNew, warnings } = await (arrival.files.length > 0
      ? open.store.writeInWorker(importTasks.storeArrival, arrival)
      : open.store.write(() => takeIn(project, arrival)));
    job.warn(warnings);
    if (isNew) added++;
  };
  for (const input of inputs) {
    const { recordings, unpaired, hints, warnings } = await job.pool.run(
      importTasks.scan,
      { input, encoding },
      job.runOptions,
    );
    const strays = unpaired.filter((path) => !knownFile(project, path)).map((path) => project.stored(path));
    const addedBefore = added;
    await job.each(asInProject(open, recordings, missing), async (found, options) => {
      const audio = project.stored(found.audioPath);
      const known = recordingWithAudio(project, audio);
      if (known !== undefined) {
        const recording = readRecording(project, known);
        // After a renumbering, the files beside changed audio are another recording's.
        if (recording.problem === 'changed') return;
        return store({
          found,
          files: recording.annotated
            ? []
            : await readFirst(job, encoding, found, recording, options, soundPathOf(project, recording)),
        });
      }
      const identified = await job.pool.run(importTasks.identifyAudio, found.audioPath, options);
      const { facts } = identified;
      const alike = missing.find(({ fingerprint }) => fingerprint === facts.fingerprint);
      if (alike) await open.digests.provesSame(alike, { ...facts, path: found.audioPath });
      const renamed = missing.findIndex((recording) => open.digests.isSame(recording, facts));
      if (renamed >= 0) {
        const [recording] = missing.splice(renamed, 1);
        return open.store.write(() => followRenamed(project, recording, found, facts));
      }
      const removed = removedWithAudio(project, audio, facts.fingerprint);
      if (removed === undefined)
        return store({ found, files: await readFirst(job, encoding, found, facts, options), audio: identified });
      if (input === asked) restored = await restoreRecordings(open, job, [removed], audio);
    });
    job.warn(added > addedBefore ? [...warnings, ...hints] : warnings);
    if (strays.length > 0 && added > addedBefore) {
      const named = strays.slice(0, UNPAIRED_NAMED).join(', ') + (strays.length > UNPAIRED_NAMED ? ' and more' : '');
      job.warn([`No recording goes with ${count(strays.length, 'file')}: ${named}.`]);
    }
  }
  await readThrough(open, job);
  const lacking = audioWarnings(project);
  job.warn(lacking);
  const summary = [restored?.summary, added > 0 && `Added ${count(added, 'recording')}.`];
  return { summary: summary.filter(Boolean).join(' '), step: restored?.step, result: { lackingAudio: lacking.length } };
}
