import { count } from '../../../core/count.ts';
import { followMovedFile, knownFile } from '../../project/files.ts';
import type { Project } from '../../project/project.ts';
import {
  addRecording,
  freeName,
  type Recording,
  readRecording,
  readRecordings,
  recordingWithAudio,
  updateRecording,
} from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AnnotationFile } from './import-annotation.task.ts';
import { importFirst } from './import-tiers.ts';
import type { Scanned } from './scan.task.ts';
import { identifyAudioTask, importAnnotationTask, scanTask } from './tasks.ts';

const UNPAIRED_NAMED = 5;

/** A transcript follows its file until the user changes it in Juncture. */
function followTranscript(project: Project, recording: Recording, { transcript }: Scanned): void {
  if (transcript === undefined || transcript === recording.fileTranscript) return;
  const isOwn = recording.transcript !== recording.fileTranscript;
  updateRecording(project, recording.id, { fileTranscript: transcript, transcript: isOwn ? undefined : transcript });
}

/** Reads the annotations of a recording that has none yet. One that cannot be read is tried again at the next opening. */
async function readFirst(
  job: Job,
  found: Scanned,
  audio: Pick<Recording, 'frames' | 'sampleRate'>,
  options: RunOptions,
): Promise<AnnotationFile[]> {
  const files: AnnotationFile[] = [];
  for (const { path } of found.annotations) {
    try {
      files.push(
        await job.pool.run(importAnnotationTask, { path, frames: audio.frames, sampleRate: audio.sampleRate }, options),
      );
    } catch (error) {
      job.signal.throwIfAborted();
      job.fail(path, error);
    }
  }
  return files;
}

/** Takes in what is beside a recording. Work in the project is never replaced: a changed file is only pointed out. */
function takeIn(
  project: Project,
  job: Job,
  id: number,
  found: Scanned,
  files: AnnotationFile[],
  audioWarnings: string[],
): void {
  const recording = readRecording(project, id);
  followTranscript(project, recording, found);
  if (!recording.annotated && files.length + audioWarnings.length + found.warnings.length > 0) {
    const fresh = [
      ...audioWarnings,
      ...found.warnings,
      ...(files.length > 0 ? importFirst(project, recording, files) : []),
    ];
    const warnings = fresh.filter((warning) => !recording.warnings.includes(warning));
    updateRecording(project, id, { warnings: [...recording.warnings, ...warnings] });
    job.warn(warnings);
  } else if (recording.annotated) {
    const changed = found.annotations.find(({ path, hash }) => knownFile(project, path)?.hash !== hash);
    const changedFile = changed ? project.stored(changed.path) : null;
    if (changedFile !== recording.changedFile) updateRecording(project, id, { changedFile });
  }
}

/** Checks each recording's audio, and gives those whose audio is gone. */
async function checkAudio(open: OpenProject, job: Job): Promise<Recording[]> {
  const missing: Recording[] = [];
  await job.each(readRecordings(open.project), (recording) => {
    const problem = open.problemOf(recording);
    if (problem !== recording.problem) updateRecording(open.project, recording.id, { problem });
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
  let added = 0;
  for (const input of inputs) {
    const { recordings, unpaired, warnings } = await job.pool.run(scanTask, input, job.runOptions);
    const strays = unpaired.filter((path) => !knownFile(project, path)).map((path) => project.stored(path));
    const addedBefore = added;
    await job.each(recordings, async (found, options) => {
      const audio = project.stored(found.audioPath);
      const known = recordingWithAudio(project, audio);
      if (known !== undefined) {
        const recording = readRecording(project, known);
        const files = !recording.annotated ? await readFirst(job, found, recording, options) : [];
        project.write(() => takeIn(project, job, known, found, files, []));
        return;
      }
      const { facts, warnings: repairs } = await job.pool.run(identifyAudioTask, found.audioPath, options);
      const renamed = missing.findIndex(({ fingerprint }) => fingerprint === facts.fingerprint);
      if (renamed >= 0) {
        const [{ id }] = missing.splice(renamed, 1);
        project.write(() => {
          updateRecording(project, id, { ...facts, audio, name: freeName(project, found.name, id), problem: null });
          for (const { path, hash } of found.annotations) followMovedFile(project, path, hash);
        });
        return;
      }
      const files = await readFirst(job, found, facts, options);
      project.write(() => {
        // Another window may have been taking in the same folder.
        if (recordingWithAudio(project, audio) !== undefined) return;
        const id = addRecording(project, {
          ...facts,
          name: found.name,
          audio,
          start: 0,
          end: facts.frames / facts.sampleRate,
        });
        takeIn(project, job, id, found, files, repairs);
        added++;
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
