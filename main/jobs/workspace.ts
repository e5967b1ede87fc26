import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../core/errors.ts';
import { findRecordings, foldName } from '../files/corpus.ts';
import { readPreferences, updatePreferences } from '../files/preferences.ts';
import { listFiles } from '../files/walk.ts';
import { restoreBackup } from '../project/backups.ts';
import { enclosingProject, isProjectPath, isReadOnly, newProjectPath, projectOfFolder } from '../project/location.ts';
import { projectRevision, raiseRevisions, recordingWithAudio } from '../project/recordings.ts';
import { readSettings, writeSettings } from '../project/settings.ts';
import { intakeFolders } from './corpus/intake.ts';
import { Desk, type Pools } from './desk.ts';
import type { Job } from './job.ts';
import { Pool } from './pool.ts';

const KEEP_READY_MS = 3_600_000;
/** A project that has recordings to show gets the cores to itself for this long, before its folder is read. */
const FIRST_VIEW_MS = 800;
const RECENT_KEPT = 12;
const TEXT_FILE = /\.(textgrid|eaf|lab|txt|phn|wrd)$/i;

export interface Opened {
  key: string;
  /** The job that takes in new files. */
  job: number;
  /** The recording that was asked for, if one was. */
  recording: number | null;
}

/** A path that the user opened, and the project that goes with it. */
export interface Target {
  project: string;
  folder?: string;
  audio?: string;
}

async function audioBeside(textPath: string): Promise<string> {
  const stem = (path: string): string => foldName(basename(path)).replace(/\.[^.]*$/, '');
  const { files } = await listFiles(dirname(textPath), false);
  const audio = files.find(
    ({ name }) => /\.(wav|flac|aif[fc]?|au|sph|mp3|ogg|opus)$/i.test(name) && stem(name) === stem(textPath),
  );
  if (!audio) throw new InputError(`${textPath}: no recording of the same name is beside it. Put them in one folder.`);
  return audio.path;
}

/** All that one Juncture process has open. */
export class Workspace {
  readonly userFolder: string;
  readonly pools: Pools = {
    background: new Pool(),
    interactive: new Pool(2, KEEP_READY_MS),
    speech: new Pool(1, KEEP_READY_MS),
  };
  readonly #desks = new Map<string, Desk>();

  constructor(userFolder: string) {
    this.userFolder = userFolder;
  }

  /** Starts the threads that draw, while the user is still choosing what to open. */
  warmUp(): void {
    for (let i = 0; i < this.pools.interactive.threads; i++)
      this.pools.interactive.run('warm-up', undefined).catch(() => undefined);
  }

  /** Finds the project for a path, and refuses to make one where there is nothing to label. */
  async locate(given: string): Promise<Target> {
    const path = resolve(given);
    const isFolder = statSync(path).isDirectory();
    if (!isFolder && isProjectPath(path)) return { project: path };
    const folder = isFolder ? path : dirname(path);
    const existing = projectOfFolder(folder, this.userFolder);
    const audio = isFolder ? undefined : TEXT_FILE.test(path) ? await audioBeside(path) : path;
    const enclosing = existing ? undefined : enclosingProject(folder, this.userFolder);
    if (enclosing) return { project: enclosing, audio };
    if (audio) await this.pools.interactive.run('identify-audio', audio);
    else if (!existing && (await findRecordings(folder)).recordings.length === 0) {
      throw new InputError(
        `There is no recording in ${folder} or below it. Juncture reads WAV, FLAC, AIFF, AU, SPHERE, MP3 and Ogg.`,
      );
    }
    return { project: existing ?? newProjectPath(folder, this.userFolder), ...(audio ? { audio } : { folder }) };
  }

  /** Opens or creates the project, and starts taking in what is new. */
  async open(target: Target): Promise<Opened> {
    const desk = this.#openDesk(target.project);
    const { project } = desk;
    this.#remember(project.path);
    const job = desk.start('Reading the folder', async (started: Job) => {
      if (!target.audio && projectRevision(project) > 0)
        await sleep(FIRST_VIEW_MS, undefined, { signal: started.signal });
      const asked = target.folder ?? target.audio;
      if (asked) desk.grant(target.folder ?? dirname(asked));
      const known = readSettings(project).folders;
      const folders = [...new Set([...known, ...(target.folder ? [project.stored(target.folder)] : [])])];
      if (folders.length > known.length) writeSettings(project, { folders });
      if (asked && !asked.startsWith(project.folder) && projectRevision(project) === 0) {
        started.warn([`The folder is read-only, so its project is kept in ${project.folder}.`]);
      }
      return intakeFolders(desk, started, target.audio);
    });
    // Asking anything has the search index ready by the time it is wanted.
    job.finished
      .then(() => (job.signal.aborted ? undefined : Promise.all([desk.backUp(), desk.ask('size')])))
      .catch(() => undefined);
    if (target.audio) await job.finished;
    const recording = target.audio ? recordingWithAudio(project, project.stored(target.audio)) : undefined;
    return { key: desk.key, job: job.state.id, recording: recording ?? null };
  }

  #openDesk(path: string): Desk {
    const stale = this.#desks.get(Desk.keyOf(path));
    if (stale && !stale.project.isDisplaced) return stale;
    if (isReadOnly(path)) {
      throw new InputError(
        `${path} is read-only, so no edit could be saved. Make it and its folder writable, or copy the folder.`,
      );
    }
    this.#desks.delete(Desk.keyOf(path));
    const revision = stale ? stale.abandon() : 0;
    const desk = new Desk(path, this.pools, this.userFolder);
    this.#desks.set(desk.key, desk);
    if (stale) {
      desk.alarm =
        'Another program replaced the project file while it was open. Your work until then is under File, Backups.';
      desk.sound.then(() => raiseRevisions(desk.project, revision)).catch(() => undefined);
    }
    return desk;
  }

  #remember(path: string): void {
    try {
      updatePreferences(this.userFolder, ({ recent }) => ({
        recent: [path, ...recent.filter((other) => other !== path)].slice(0, RECENT_KEPT),
      }));
    } catch (error) {
      console.error(`The list of recent projects could not be saved: ${(error as Error).message}`);
    }
  }

  /** The desk that a window was given. It is opened again if it was closed, or its file replaced, meanwhile. */
  desk(key: string): Desk {
    const open = this.#desks.get(key);
    if (open && !existsSync(open.project.path)) return open;
    const path = open?.project.path ?? this.recent().find((recent) => Desk.keyOf(recent) === key);
    if (!path) throw new InputError('This project is no longer open. Open it again.');
    return this.#openDesk(path);
  }

  recent(): string[] {
    return readPreferences(this.userFolder).recent.filter((path) => existsSync(path));
  }

  /** Makes the sample corpus, unless it is there from before, and gives its folder. */
  async sample(): Promise<string> {
    const folder = join(this.userFolder, 'Synthetic sample');
    await this.pools.interactive.run('make-sample', folder);
    return folder;
  }

  async closeDesk(key: string): Promise<void> {
    const desk = this.#desks.get(key);
    this.#desks.delete(key);
    await desk?.backUp();
    await desk?.close();
  }

  async restore(path: string, backup: string): Promise<void> {
    const open = this.#desks.get(Desk.keyOf(path));
    const revision = open && !open.damage ? projectRevision(open.project) : 0;
    this.#desks.delete(Desk.keyOf(path));
    await open?.close();
    await restoreBackup(path, backup);
    const desk = this.#openDesk(path);
    await desk.sound;
    raiseRevisions(desk.project, revision);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#desks.keys()].map((key) => this.closeDesk(key)));
    await Promise.all(Object.values(this.pools).map((pool: Pool) => pool.close()));
  }
}
