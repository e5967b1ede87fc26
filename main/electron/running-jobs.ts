import { type BrowserWindow, dialog } from 'electron';
import { READING_TITLE } from '../operations/open/job.ts';
import type { JobState } from '../workers/job.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** The jobs that closing a project would cut short. Reading the folder is not among them: it goes on at the next opening. */
export function jobsAtStake(workspace: Workspace, key: string | undefined): JobState[] {
  const jobs = key === undefined ? [] : workspace.jobsOf(key);
  return jobs.filter(({ state, title }) => state === 'running' && title !== READING_TITLE);
}

/** Whether the user wants to close or quit although these jobs are running. */
export async function confirmStop(window: BrowserWindow, jobs: JobState[], action: 'close' | 'quit'): Promise<boolean> {
  const progress = jobs.map(({ title, fraction }) => `${title}: ${Math.floor(100 * fraction)}% done.`);
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    title: 'Juncture',
    message: 'Juncture is still working.',
    detail: `${progress.join('\n')}\n\nIf you ${action} now, the recordings that are finished are kept, and the rest is not done.`,
    buttons: ['Keep working', `Stop and ${action}`],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}
