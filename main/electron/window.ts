import { join } from 'node:path';
import { BrowserWindow } from 'electron';
import { confirmLoss } from './dialogs.ts';

const ORIGIN = 'app://juncture';

export function isOwnUrl(url: string | undefined): boolean {
  return url?.startsWith(`${ORIGIN}/`) ?? false;
}

/** A request that Electron itself makes has no initiator. */
export function isOwnRequest({ url, initiatorOrigin = ORIGIN }: { url: string; initiatorOrigin?: string }): boolean {
  return isOwnUrl(url) && initiatorOrigin === ORIGIN;
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 600,
    title: 'Juncture',
    show: false,
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would download its dictionaries.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  window.once('ready-to-show', () => window.show());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (!isOwnUrl(event.url)) event.preventDefault();
  });
  webContents.on('will-prevent-unload', (event) => {
    if (confirmLoss(window)) event.preventDefault();
  });
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload();
  });
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  webContents.session.setPermissionCheckHandler(() => false);
  void window.loadURL(`${ORIGIN}/`);
  return window;
}
