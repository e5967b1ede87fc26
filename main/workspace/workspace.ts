import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { untilWritten } from '../files/identity.ts';
import { clearPartials } from '../files/partials.ts';
import { readPreferences, updatePreferences } from '../files/preferences.ts';
import { Downloads } from '../models/downloads.ts';
import { raiseRevisions } from '../project/recordings.ts';
import type { JobState } from '../workers/job.ts';
import { OpenProject } from './open-project.ts';
import { closePools, newPools, type Pools } from './pools.ts';
import { workspaceTasks } from './store.ts';

const RECENT_KEPT = 12;
const ALARMS = {
  taken:
    'The project was opened on another computer, or replaced, while this one was asleep or cut off. You see it as it is now.',
  replaced: 'Another program replaced the project file while it was open. Your work until then is under File, Backups.',
  overwritten:
    'Another program wrote over the project file while it was open, and this is what it wrote. Your work up to the last backup is under File, Backups.',
};

/** The answer to a request that was still on its way when its window closed the project. */
export class ClosedProject extends InputError {
  readonly key: string;

  constructor(key: string) {
    super('This project is no longer open. Open it again.');
    this.key = key;
  }
}

/** All that one Juncture process has open. */
export class Workspace {
  readonly userFolder: string;
  readonly pools: Pools;
  readonly downloads: Downloads = new Downloads();
  readonly #projects = new Map<string, OpenProject>();
  readonly #turns = new Map<string, Promise<void>>();
  /** Of projects whose file was replaced, until the new one has been opened. */
  readonly #alarms = new Map<string, string>();
  /** For each window, the projects that it has closed and not opened since. */
  readonly #closedBy = new Map<string, Set<string>>();
  #isClosed = false;

  constructor(userFolder: string, pools: Pools = newPools()) {
    this.pools = pools;
    this.userFolder = userFolder;
    clearPartials();
  }

  /** Opens or creates the project at a path, and puts it first among the recent ones. */
  async open(path: string): Promise<OpenProject> {
    const open = await this.#inTurn(OpenProject.keyOf(path), () => this.#attach(path));
    this.#remember(open.project.path);
    return open;
  }

  /** A project is opened, closed or restored by one request at a time, and the others wait. */
  #inTurn<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const turn = (this.#turns.get(key) ?? Promise.resolve()).then(work);
    const ended = turn
      .catch(() => undefined)
      .then(() => {
        if (this.#turns.get(key) === ended) this.#turns.delete(key);
      });
    this.#turns.set(key, ended);
    return turn;
  }

  async #attach(path: string): Promise<OpenProject> {
    // No `InputError`: the window sends its edit again, to the next Juncture.
    if (this.#isClosed) throw new Error('Juncture is closing.');
    const key = OpenProject.keyOf(path);
    const stale = this.#projects.get(key);
    const displacement = stale?.project.displacement;
    if (stale && !displacement && !stale.isFreed()) return stale;
    if (stale && (!displacement || displacement === 'taken' || displacement === 'unlogged')) await this.#detach(key);
    else if (stale) {
      const cause = displacement === 'overwritten' ? displacement : stale.project.hasLostClaim ? 'taken' : 'replaced';
      await stale.abandon();
      this.#projects.delete(key);
      this.#alarms.set(key, ALARMS[cause]);
      if (displacement === 'overwritten') await untilWritten(path);
    }
    const open = new OpenProject(path, this.pools, this.userFolder);
    this.#projects.set(key, open);
    open.alarm = this.#alarms.get(key) ?? null;
    this.#alarms.delete(key);
    // The old file may no longer tell its revision, but no count of edits keeps up with the clock's milliseconds.
    if (open.alarm) await open.store.write(() => raiseRevisions(open.project, Date.now())).catch(() => undefined);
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

  /** Notes whether a window has a project open, as far as its own requests go. */
  noteWindow(window: string | undefined, key: string, state: 'opened' | 'closed'): void {
    if (window === undefined) return;
    const closed = this.#closedBy.get(window) ?? new Set();
    if (state === 'closed') this.#closedBy.set(window, closed.add(key));
    else closed.delete(key);
  }

  /**
   * The project that a window was given. It is opened again if its file was replaced, if Juncture was restarted, or if
   * another window closed it; but not for the window that closed it.
   */
  byKey(key: string, window?: string): Promise<OpenProject> {
    const isLate = window !== undefined && this.#closedBy.get(window)?.has(key);
    return this.#inTurn(key, async () => {
      if (isLate) throw new ClosedProject(key);
      const open = this.#projects.get(key);
      if (open && !existsSync(open.project.path)) return open;
      const path = open?.project.path ?? this.recent().find((recent) => OpenProject.keyOf(recent) === key);
      if (!path) throw new ClosedProject(key);
      return this.#attach(path);
    });
  }

  /** None, if the project is not open. */
  jobsOf(key: string): JobState[] {
    return this.#projects.get(key)?.jobs ?? [];
  }

  recent(): string[] {
    return readPreferences(this.userFolder).recent.filter((path) => existsSync(path));
  }

  closeProject(key: string): Promise<void> {
    return this.#inTurn(key, async () => {
      await this.#projects.get(key)?.backUp();
      await this.#detach(key);
    });
  }

  async #detach(key: string): Promise<void> {
    const open = this.#projects.get(key);
    this.#projects.delete(key);
    const displacement = open?.project.displacement;
    await (displacement === 'replaced' || displacement === 'overwritten' ? open?.abandon() : open?.close());
  }

  restore(path: string, backup: string): Promise<void> {
    const key = OpenProject.keyOf(path);
    return this.#inTurn(key, async () => {
      this.#projects.get(key)?.project.checkEditable();
      await this.#detach(key);
      await this.pools.interactive.run(workspaceTasks.restore, { path, backup });
      await this.#attach(path);
    });
  }

  async closeProjects(): Promise<void> {
    await Promise.all([...this.#projects.keys(), ...this.#turns.keys()].map((key) => this.closeProject(key)));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.downloads.close();
    await this.closeProjects();
    await closePools(this.pools);
  }
}
