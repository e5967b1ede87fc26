import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import type { Workspace } from '../workspace/workspace.ts';
import { CommandMenu } from './command-menu.ts';
import { guardLeaving } from './leaving.ts';
import { log } from './log.ts';
import { ORIGIN } from './origin.ts';
import { nextPlace, rememberPlace } from './placing.ts';
import { reviveOnDeath } from './reviving.ts';
import { confirmStop, jobsAtStake } from './running-jobs.ts';
import { createWindow } from './window.ts';

const REVIVED = 'This window stopped, and was started again. All that was saved is here; check your last edit.';

/** What a window needs of the app that it belongs to. */
export interface Owner {
  workspace: Workspace;
  /** Whether the user has agreed that this window's jobs stop, since Juncture is quitting. */
  mayStopJobs(): boolean;
  clearRecent(): void;
  addWindow(beside: BrowserWindow): unknown;
}

/** A window with the editor's page in it, and so with one project at most. */
export class ProjectWindow {
  readonly window: BrowserWindow;
  readonly menu: CommandMenu;
  readonly #owner: Owner;
  #key: string | undefined;
  /** What waits for the page to listen, or undefined once it does. */
  #waiting: [channel: string, value: unknown][] | undefined = [];
  #wasRevived = false;

  constructor(owner: Owner, beside?: BrowserWindow) {
    const { bounds, isMaximized } = nextPlace(beside);
    const window = createWindow(bounds, join(import.meta.dirname, 'preload.cjs'));
    this.window = window;
    this.#owner = owner;
    this.menu = new CommandMenu(window, {
      run: (id) => this.send('command', id),
      open: (path) => this.send('open', path),
      clearRecent: () => owner.clearRecent(),
    });
    if (isMaximized) window.maximize();
    rememberPlace(window);
    this.#guardJobs();
    guardLeaving(window);
    reviveOnDeath(window, {
      onReload: () => {
        this.#wasRevived = true;
      },
      startAfresh: () => {
        owner.addWindow(window);
        window.close();
      },
    });
    const deafen = (): void => {
      this.#waiting ??= [];
    };
    window.webContents.on('render-process-gone', deafen).on('did-navigate', deafen);
    window.loadURL(`${ORIGIN}/`).catch((error: unknown) => log('The window did not load', error));
  }

  /** That of the project which it shows, or has been handed. */
  get key(): string | undefined {
    return this.#key;
  }

  setKey(key: string | undefined): void {
    this.#key = key;
  }

  /** The page clears its notices as it takes a project up, so this is the time to give it one. */
  onProjectShown(): void {
    if (this.#wasRevived) this.send('warning', REVIVED);
    this.#wasRevived = false;
  }

  send(channel: string, value: unknown): void {
    if (this.#waiting) this.#waiting.push([channel, value]);
    else this.window.webContents.send(channel, value);
  }

  onListening(): void {
    const waiting = this.#waiting ?? [];
    this.#waiting = undefined;
    for (const [channel, value] of waiting) this.send(channel, value);
  }

  /** Whether its project may be closed. The user is asked if that would stop a job. */
  async mayCloseProject(): Promise<boolean> {
    const jobs = jobsAtStake(this.#owner.workspace, this.#key);
    return jobs.length === 0 || confirmStop(this.window, jobs, 'close');
  }

  #guardJobs(): void {
    const { workspace } = this.#owner;
    let agreed: number[] = [];
    let isAsking = false;
    this.window.on('close', async (event) => {
      const jobs = jobsAtStake(workspace, this.#key);
      if (this.#owner.mayStopJobs() || jobs.every(({ id }) => agreed.includes(id))) return;
      event.preventDefault();
      if (isAsking) return;
      isAsking = true;
      const mayClose = await this.mayCloseProject();
      isAsking = false;
      if (!mayClose || this.window.isDestroyed()) return;
      agreed = jobs.map(({ id }) => id);
      this.window.close();
    });
  }
}
