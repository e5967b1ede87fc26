import { type BrowserWindow, dialog } from 'electron';
import { log, logPath } from './log.ts';

/** A reload from within the event that tells of the death takes this process down too. */
const PAUSE_MS = 250;
/** A page that dies more often than this would only die again. */
const MOST = { times: 2, withinMs: 60_000 };

interface Revival {
  /** Is called just before the page is loaded again. */
  onReload(): void;
  /** Puts a window without a project in this one's place. */
  startAfresh(): void;
}

async function ask(window: BrowserWindow, reason: string): Promise<'reload' | 'afresh' | 'close'> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    title: 'Juncture',
    message: 'This window keeps stopping.',
    detail: `${reason === 'oom' ? 'It ran out of memory. ' : ''}What was saved is safe in the project. The log is in ${logPath()}.`,
    buttons: ['Try again', 'Back to the first screen', 'Close the window'],
    defaultId: 0,
    cancelId: 2,
  });
  return (['reload', 'afresh', 'close'] as const)[response];
}

/** Loads the page again when its process ends, for whatever reason. If that keeps happening, the user decides. */
export function reviveOnDeath(window: BrowserWindow, { onReload, startAfresh }: Revival): void {
  let deathsMs: number[] = [];
  const revive = async (reason: string): Promise<void> => {
    if (window.isDestroyed()) return;
    const next = deathsMs.length > MOST.times ? await ask(window, reason) : 'reload';
    if (window.isDestroyed()) return;
    if (next === 'afresh') startAfresh();
    else if (next === 'close') window.close();
    else {
      onReload();
      window.webContents.reload();
    }
  };
  window.webContents.on('render-process-gone', (_, { reason, exitCode }) => {
    const now = performance.now();
    deathsMs = [...deathsMs.filter((then) => now - then < MOST.withinMs), now];
    log('The window stopped', `${reason}, code ${exitCode}, number ${deathsMs.length} within a minute`);
    setTimeout(revive, PAUSE_MS, reason);
  });
}
