import { BrowserWindow, nativeTheme } from 'electron';
import { z } from 'zod';
import type { Theme } from '../api/bridge.ts';

const theme = z.enum(['system', 'light', 'dark']).catch('system');

let toolkitTheme: Theme = 'system';

/**
 * On Linux, menus and dialogs take their colours from GTK, which reads this variable once, before Electron is ready.
 * Adwaita is the theme that is built into GTK. A theme that the user has named there is left alone.
 */
export function chooseToolkitTheme(wanted: unknown): void {
  toolkitTheme = theme.parse(wanted);
  if (process.platform === 'linux' && toolkitTheme !== 'system')
    process.env.GTK_THEME ||= toolkitTheme === 'dark' ? 'Adwaita:dark' : 'Adwaita';
}

/** Gives the user's theme to the menus, the dialogs and the other windows. Says whether the first two must wait for the next start. */
export function setTheme(wanted: unknown): boolean {
  const source = theme.parse(wanted);
  if (source === nativeTheme.themeSource) return false;
  nativeTheme.themeSource = source;
  for (const { webContents } of BrowserWindow.getAllWindows()) webContents.send('theme', source);
  return process.platform === 'linux' && source !== toolkitTheme;
}
