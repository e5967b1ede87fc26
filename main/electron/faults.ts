import { format } from 'node:util';
import { app, BrowserWindow, dialog, type MessageBoxOptions } from 'electron';
import { describeFault } from '../files/fault.ts';
import { version } from '../files/package.ts';
import { showLog } from './help-window.ts';
import { log } from './log.ts';

let isShowing = false;

/** One box at a time, since an error may come again and again. */
async function show(error: unknown): Promise<void> {
  if (isShowing) return;
  isShowing = true;
  await app.whenReady();
  const box: MessageBoxOptions = {
    type: 'error',
    title: 'Juncture',
    message: 'Juncture met an error that it did not expect.',
    detail: `${describeFault(error)}\n\nWhat was saved is safe in the project. If Juncture does not work as it should, start it again.`,
    buttons: ['Go on', 'Show the log'],
    defaultId: 0,
    cancelId: 0,
  };
  const window = BrowserWindow.getFocusedWindow() ?? BrowserWindow.getAllWindows().at(0);
  const { response } = await (window ? dialog.showMessageBox(window, box) : dialog.showMessageBox(box));
  isShowing = false;
  if (response === 1) showLog();
}

/** Logs what goes wrong in this process and its helpers, and tells the user of what nothing else has dealt with. */
export function watchFaults(): void {
  log('Started', `Juncture ${version()}, Electron ${process.versions.electron}, ${process.platform} ${process.arch}`);
  const onUnexpected = (error: unknown): void => {
    log('Unexpected error', error);
    show(error).catch((failure: unknown) => log('The error could not be shown', failure));
  };
  process.on('uncaughtException', onUnexpected);
  process.on('unhandledRejection', onUnexpected);
  // The terminal that Juncture was started from may be gone.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const print = console.error;
  console.error = (...parts: unknown[]): void => {
    log('Error', format(...parts));
    print(...parts);
  };
  app.on('child-process-gone', (_, { type, reason, exitCode }) => {
    if (reason !== 'clean-exit') log('A helper process stopped', `${type}, ${reason}, code ${exitCode}`);
  });
}
