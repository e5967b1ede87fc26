import { join } from 'node:path';
import { BrowserWindow, nativeImage, nativeTheme, type Rectangle } from 'electron';
import { packageRoot } from '../files/package.ts';
import { isOwnUrl } from './origin.ts';
import { LEAST } from './placing.ts';
import { remembered } from './remembered.ts';
import { offerTextMenu } from './text-menu.ts';

/** A window that shows only Juncture's own pages, and grants them nothing but what `preload` does. */
export function createWindow(bounds: Rectangle, preload?: string): BrowserWindow {
  const window = new BrowserWindow({
    ...bounds,
    minWidth: Math.min(LEAST.width, bounds.width),
    minHeight: Math.min(LEAST.height, bounds.height),
    title: 'Juncture',
    // X11 drops an icon that is too large for one request.
    icon: nativeImage.createFromPath(join(packageRoot(), 'dist', 'icon.png')).resize({ width: 128 }),
    // It shows at once, in the page's colour: on Wayland a hidden window may never become ready to show.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d22' : '#f5f6f8',
    webPreferences: {
      preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      zoomFactor: remembered().zoom,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (!isOwnUrl(event.url)) event.preventDefault();
  });
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  webContents.session.setPermissionCheckHandler(() => false);
  offerTextMenu(window);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}
