import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserWindow } from 'electron';
import { confirmLoss } from './dialogs.ts';

/** What was typed a moment ago is saved well within this. */
const PATIENCE_MS = 2000;

/** Waits for the page's edits, and asks only if they are slow to be saved. The question goes away once they are. */
async function outcomeOf(window: BrowserWindow): Promise<'saved' | 'lose' | 'stay'> {
  const over = new AbortController();
  const { signal } = over;
  const settled = once(window.webContents.ipc, 'settled', { signal });
  window.webContents.send('leaving');
  return Promise.race([
    settled.then(([, isSaved]) => (isSaved === true ? 'saved' : 'stay')),
    sleep(PATIENCE_MS, undefined, { signal }).then(async () => ((await confirmLoss(window, signal)) ? 'lose' : 'stay')),
  ]).finally(() => over.abort());
}

/** The page refuses to go while it has unsaved edits. This lets them be saved, and then closes or reloads it after all. */
export function guardLeaving(window: BrowserWindow): void {
  let [isClosing, isWaiting, mayLose] = [false, false, false];
  // This comes before the page is asked.
  window.on('close', (event) => {
    isClosing = !event.defaultPrevented;
  });
  window.webContents.on('did-finish-load', () => {
    mayLose = false;
  });
  window.webContents.on('will-prevent-unload', async (event) => {
    if (mayLose) event.preventDefault();
    if (mayLose || isWaiting) return;
    isWaiting = true;
    const outcome = await outcomeOf(window);
    const closes = isClosing;
    [isClosing, isWaiting, mayLose] = [false, false, outcome === 'lose'];
    if (outcome === 'stay' || window.isDestroyed()) return;
    if (closes) window.close();
    else window.webContents.reload();
  });
}
