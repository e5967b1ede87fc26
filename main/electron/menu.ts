import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';

export const isMac = (): boolean => process.platform === 'darwin';

const menus = new WeakMap<BrowserWindow, Menu>();

export const menuOf = (window: BrowserWindow): Menu | null => menus.get(window) ?? null;

/** Gives a window its menu bar. macOS has one for all windows, which follows the one in front. */
export function attachMenu(window: BrowserWindow, template: MenuItemConstructorOptions[]): Menu {
  const menu = Menu.buildFromTemplate(isMac() ? [{ role: 'appMenu' }, ...template] : template);
  if (isMac() && !menus.has(window)) window.on('focus', () => Menu.setApplicationMenu(menuOf(window)));
  menus.set(window, menu);
  if (!isMac()) window.setMenu(menu);
  else if (window.isFocused() || !Menu.getApplicationMenu()) Menu.setApplicationMenu(menu);
  return menu;
}
