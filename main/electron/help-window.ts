import type { BrowserWindow, MenuItemConstructorOptions } from 'electron';
import { log } from './log.ts';
import { attachMenu } from './menu.ts';
import { ORIGIN } from './origin.ts';
import { onScreen } from './placing.ts';
import { bringForward, createWindow } from './window.ts';
import { zoomInterface } from './zoom.ts';

export const LOG_URL = `${ORIGIN}/log.txt`;

let shown: BrowserWindow | undefined;

function helpMenu({ webContents: { navigationHistory } }: BrowserWindow): MenuItemConstructorOptions[] {
  const view: MenuItemConstructorOptions[] = [
    { label: 'Back', accelerator: 'Alt+Left', click: () => navigationHistory.goBack() },
    { label: 'Forward', accelerator: 'Alt+Right', click: () => navigationHistory.goForward() },
    { role: 'reload' },
    { type: 'separator' },
    { label: 'Larger interface', accelerator: 'CommandOrControl+=', click: () => zoomInterface('larger') },
    { label: 'Smaller interface', accelerator: 'CommandOrControl+-', click: () => zoomInterface('smaller') },
  ];
  return [
    { label: 'File', submenu: [{ role: 'close' }] },
    { label: 'Edit', submenu: [{ role: 'copy' }, { role: 'selectAll' }] },
    { label: 'View', submenu: view },
  ];
}

/** Shows a page of the manual, About or the log. They share one window, which has no bridge. */
export function showHelp(url: string): void {
  if (!shown) {
    shown = createWindow(onScreen({ width: 1040, height: 800 }));
    attachMenu(shown, helpMenu(shown));
    shown.on('closed', () => {
      shown = undefined;
    });
  }
  shown.loadURL(url).catch((error: unknown) => log('Help', error));
  bringForward(shown);
}

export function showLog(): void {
  showHelp(LOG_URL);
}
