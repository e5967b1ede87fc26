import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../core/errors.ts';
import { filesOfAudio } from '../../files/audio-path.ts';
import { findRecordings, isAnnotationOrTranscript, recordingBeside } from '../../files/corpus.ts';
import { enclosingProject, isProjectPath, newProjectPath, projectOfFolder } from '../../project/location.ts';
import { audioByFile, projectRevision, recordingWithAudio } from '../../project/recordings.ts';
import { readSettings, writeSettings } from '../../project/settings.ts';
import type { Job } from '../../workers/job.ts';
import type { Tasks } from '../../workers/task.ts';
import { tasksBeside } from '../../workers/task.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { intakeFolders } from '../import/intake.ts';
import { importTasks } from '../import/job.ts';

export const openTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

/** A project that has recordings to show gets the cores to itself for this long, before its folder is read. */
const FIRST_VIEW_MS = 800;

export const READING_TITLE = 'Reading the folder';

export interface Opened {
  key: string;
  /** The job that takes in new files. */
  job: number;
  /** The recording that was asked for, if one was. */
  recording: number | null;
}

/** A path that the user opened, and the project that goes with it. */
interface Target {
  project: string;
  folder?: string;
  audio?: string;
}

/** Finds the project for a path, and refuses to make one where there is nothing to label. */
async function locate({ userFolder, pools }: Workspace, given: string): Promise<Target> {
  const path = resolve(given);
  const isFolder = statSync(path).isDirectory();
  if (!isFolder && isProjectPath(path)) return { project: path };
  const folder = isFolder ? path : dirname(path);
  const existing = projectOfFolder(folder, userFolder);
  const found = isFolder ? undefined : isAnnotationOrTranscript(path) ? await recordingBeside(path) : path;
  // A take is asked for by its first file, since the project may hold its tracks apart.
  const audio = found && filesOfAudio(found)[0];
  if (!isFolder && !audio)
    throw new InputError(`${path}: no recording of the same name is beside it. Put them in one folder.`);
  const enclosing = existing ? undefined : enclosingProject(folder, userFolder);
  if (enclosing) return { project: enclosing, audio };
  if (audio) await pools.interactive.run(importTasks.identifyAudio, audio);
  else if (!existing && (await findRecordings(folder)).recordings.length === 0) {
    throw new InputError(
      `There is no recording in ${folder} or below it. Juncture reads WAV, FLAC, AIFF, AU, SPHERE, MP3 and Ogg.`,
    );
  }
  return { project: existing ?? newProjectPath(folder, userFolder), ...(audio ? { audio } : { folder }) };
}

/** Opens or creates the project of a project file, a folder or a recording, and starts taking in what is new. */
export async function openPath(workspace: Workspace, path: string): Promise<Opened> {
  const target = await locate(workspace, path);
  const open = await workspace.open(target.project);
  const { project } = open;
  const job = open.start(READING_TITLE, async (started: Job) => {
    if (project.readOnly) return { summary: '', result: { lackingAudio: 0 } };
    if (!target.audio && projectRevision(project) > 0)
      await sleep(FIRST_VIEW_MS, undefined, { signal: started.signal });
    const asked = target.folder ?? target.audio;
    if (asked) open.grant(target.folder ?? dirname(asked));
    const known = readSettings(project).folders;
    const folders = [...new Set([...known, ...(target.folder ? [project.stored(target.folder)] : [])])];
    if (folders.length > known.length) await open.store.write(() => writeSettings(project, { folders }));
    if (asked && !asked.startsWith(project.folder) && projectRevision(project) === 0) {
      started.warn([`The folder is read-only, so its project is kept in ${project.folder}.`]);
    }
    return intakeFolders(open, started, target.audio);
  });
  // Asking anything has the search index ready by the time it is wanted.
  job.finished
    .then(() =>
      job.signal.aborted ? undefined : Promise.all([open.backUp().then(() => open.tidy()), open.ask('size')]),
    )
    .catch(() => undefined);
  if (target.audio) await job.finished;
  const audio = target.audio && audioByFile(project).get(project.stored(target.audio));
  const recording = audio ? recordingWithAudio(project, audio) : undefined;
  return { key: open.key, job: job.state.id, recording: recording ?? null };
}

/** Makes the sample corpus, unless it is there from before, and gives its folder. */
export async function sampleFolder({ userFolder, pools }: Workspace): Promise<string> {
  const folder = join(userFolder, 'Synthetic sample');
  await pools.interactive.run(openTasks.makeSample, folder);
  return folder;
}
