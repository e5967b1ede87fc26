import { join } from 'node:path';
import { BrowserWindow, nativeTheme } from 'electron';
import { guardLeaving } from './leaving.ts';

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
    // It shows at once, in the page's colour: on Wayland a hidden window may never become ready to show.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d22' : '#f5f6f8',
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
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (!isOwnUrl(event.url)) event.preventDefault();
  });
  guardLeaving(window);
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload();
  });
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  webContents.session.setPermissionCheckHandler(() => false);
  void window.loadURL(`${ORIGIN}/`);
  return window;
}
