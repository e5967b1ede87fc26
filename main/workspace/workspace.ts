import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { readPreferences, updatePreferences } from '../files/preferences.ts';
import { restoreBackup } from '../project/backups.ts';
import { isReadOnly } from '../project/location.ts';
import { projectRevision, raiseRevisions } from '../project/recordings.ts';
import { Pool } from '../workers/pool.ts';
import { OpenProject, type Pools } from './open-project.ts';

const KEEP_READY_MS = 3_600_000;
const RECENT_KEPT = 12;

/** All that one Juncture process has open. */
export class Workspace {
  readonly userFolder: string;
  readonly pools: Pools = {
    background: new Pool(),
    interactive: new Pool(2, KEEP_READY_MS),
    speech: new Pool(1, KEEP_READY_MS),
  };
  readonly #projects = new Map<string, OpenProject>();

  constructor(userFolder: string) {
    this.userFolder = userFolder;
  }

  /** Opens or creates the project at a path, and puts it first among the recent ones. */
  open(path: string): OpenProject {
    const open = this.#attach(path);
    this.#remember(open.project.path);
    return open;
  }

  #attach(path: string): OpenProject {
    const stale = this.#projects.get(OpenProject.keyOf(path));
    if (stale && !stale.project.isDisplaced) return stale;
    if (isReadOnly(path)) {
      throw new InputError(
        `${path} is read-only, so no edit could be saved. Make it and its folder writable, or copy the folder.`,
      );
    }
    this.#projects.delete(OpenProject.keyOf(path));
    const revision = stale ? stale.abandon() : 0;
    const open = new OpenProject(path, this.pools, this.userFolder);
    this.#projects.set(open.key, open);
    if (stale) {
      open.alarm =
        'Another program replaced the project file while it was open. Your work until then is under File, Backups.';
      open.integrityCheck.then(() => raiseRevisions(open.project, revision)).catch(() => undefined);
    }
    return open;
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

  /** The project that a window was given. It is opened again if it was closed, or its file replaced, meanwhile. */
  byKey(key: string): OpenProject {
    const open = this.#projects.get(key);
    if (open && !existsSync(open.project.path)) return open;
    const path = open?.project.path ?? this.recent().find((recent) => OpenProject.keyOf(recent) === key);
    if (!path) throw new InputError('This project is no longer open. Open it again.');
    return this.#attach(path);
  }

  recent(): string[] {
    return readPreferences(this.userFolder).recent.filter((path) => existsSync(path));
  }

  async closeProject(key: string): Promise<void> {
    const open = this.#projects.get(key);
    this.#projects.delete(key);
    await open?.backUp();
    await open?.close();
  }

  async restore(path: string, backup: string): Promise<void> {
    const open = this.#projects.get(OpenProject.keyOf(path));
    const revision = open && !open.damage ? projectRevision(open.project) : 0;
    this.#projects.delete(OpenProject.keyOf(path));
    await open?.close();
    await restoreBackup(path, backup);
    const restored = this.#attach(path);
    await restored.integrityCheck;
    raiseRevisions(restored.project, revision);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#projects.keys()].map((key) => this.closeProject(key)));
    await Promise.all(Object.values(this.pools).map((pool: Pool) => pool.close()));
  }
}
