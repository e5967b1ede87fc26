import { app, BrowserWindow } from 'electron';
import { updatePreferences } from '../files/preferences.ts';
import type { Opened } from '../operations/open/job.ts';
import type { JobState } from '../workers/job.ts';
import { OpenProject } from '../workspace/open-project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { answerPage } from './answers.ts';
import { log } from './log.ts';
import { type Owner, ProjectWindow } from './project-window.ts';
import { confirmStop, jobsAtStake } from './running-jobs.ts';
import { bringForward } from './window.ts';

/** The projects' windows: one for each project, and none shown twice. */
export class Windows implements Owner {
  readonly workspace: Workspace;
  /** The one that was last in front comes first. */
  #all: ProjectWindow[] = [];
  /** The jobs that the user has agreed to stop by quitting. */
  #givenUp: number[] = [];
  #isAsking = false;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  addWindow(beside?: BrowserWindow): ProjectWindow {
    const added = new ProjectWindow(this, beside);
    const others = (): ProjectWindow[] => this.#all.filter((one) => one !== added);
    this.#all = [added, ...this.#all];
    added.window.on('focus', () => {
      this.#all = [added, ...others()];
      this.listRecent();
    });
    added.window.on('closed', () => {
      this.#all = others();
      if (this.#all.length === 0) app.quit();
      else if (added.key !== undefined)
        this.workspace.closeProject(added.key).catch((error: unknown) => log('The project did not close', error));
    });
    answerPage(added, this);
    this.listRecent();
    return added;
  }

  /** Has the front window open a path. It is then shown wherever `place` says. */
  open(path: string | undefined): void {
    const front = this.#all.at(0);
    if (!front) return;
    if (path) front.send('open', path);
    bringForward(front.window);
  }

  /** Whether the window that has opened a project is to show it. If not, it is handed to its own window, or a new one. */
  place(opened: Opened, from: ProjectWindow, hasFailed: boolean): boolean {
    const own = this.#all.find(({ key }) => key === opened.key);
    const target = own ?? (from.key === undefined || hasFailed ? from : this.addWindow(from.window));
    target.setKey(opened.key);
    this.listRecent();
    if (target === from) return true;
    target.send('opened', opened);
    bringForward(target.window);
    return false;
  }

  listRecent(): void {
    const recent = this.workspace.recent();
    for (const { menu } of this.#all) menu.setRecent(recent);
  }

  /** The projects that are open stay on the list, by which the workspace finds them again. */
  clearRecent(): void {
    const isOpen = (path: string): boolean => this.#all.some(({ key }) => key === OpenProject.keyOf(path));
    updatePreferences(this.workspace.userFolder, ({ recent }) => ({ recent: recent.filter(isOpen) }));
    this.listRecent();
  }

  #jobs(): JobState[] {
    return this.#all.flatMap(({ key }) => jobsAtStake(this.workspace, key));
  }

  mayStopJobs(): boolean {
    return this.#jobs().every(({ id }) => this.#givenUp.includes(id));
  }

  /** Asks once for the jobs of all windows, before any of them closes. */
  async guardQuit(event: { preventDefault(): void }): Promise<void> {
    if (this.mayStopJobs()) return;
    event.preventDefault();
    if (this.#isAsking) return;
    this.#isAsking = true;
    const jobs = this.#jobs();
    const mayQuit = await confirmStop(BrowserWindow.getFocusedWindow() ?? this.#all[0].window, jobs, 'quit');
    this.#isAsking = false;
    if (!mayQuit) return;
    this.#givenUp = jobs.map(({ id }) => id);
    app.quit();
  }
}
