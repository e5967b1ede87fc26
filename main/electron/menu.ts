import { type KeyboardEvent, Menu, type MenuItemConstructorOptions } from 'electron';
import { z } from 'zod';
import type { MenuEntry, MenuGroup } from '../api/bridge.ts';

const entry = z.object({
  id: z.string(),
  title: z.string(),
  accelerator: z.string().optional(),
  apart: z.boolean().optional(),
});
const groups = z.array(z.object({ title: z.string(), entries: z.array(entry) })) satisfies z.ZodType<MenuGroup[]>;

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** What the keys of these commands do in a text field on macOS, where only the menu can bring that about. */
const TEXT_ACTIONS: Record<string, string> = { undo: 'undo:', redo: 'redo:', 'show-all': 'selectAll:' };

const isMac = (): boolean => process.platform === 'darwin';

/** The system's own items. Without the clipboard roles, macOS has no copy and paste in text fields. */
function systemItems(title: string): MenuItemConstructorOptions[] {
  if (title === 'File') return [SEPARATOR, { role: isMac() ? 'close' : 'quit' }];
  if (title === 'Edit') return [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }];
  return title === 'View' ? [SEPARATOR, { role: 'togglefullscreen' }] : [];
}

/**
 * The page handles every key. But macOS knows no `registerAccelerator`, and hands the menu each key that the page has
 * refused, or that was pressed in a native dialog. An item chosen with the arrows counts as a key too, but has no ⌘.
 */
const isRefusedKey = ({ triggeredByAccelerator, metaKey }: KeyboardEvent): boolean =>
  isMac() && triggeredByAccelerator === true && metaKey === true;

function itemOf({ id, title, accelerator }: MenuEntry, run: (id: string) => void): MenuItemConstructorOptions {
  return {
    label: title,
    accelerator: isMac() && id === 'redo' ? 'Shift+Command+Z' : accelerator,
    registerAccelerator: false,
    click(_item, _window, event = {}): void {
      if (!isRefusedKey(event)) run(id);
      else if (id in TEXT_ACTIONS) Menu.sendActionToFirstResponder(TEXT_ACTIONS[id]);
    },
  };
}

/** Builds the native menu from the page's table of commands. */
export function setMenu(sent: unknown, run: (id: string) => void): void {
  const menus = groups.parse(sent).flatMap(({ title, entries }): MenuItemConstructorOptions[] => {
    const items = entries.flatMap((one) => [...(one.apart ? [SEPARATOR] : []), itemOf(one, run)]);
    const menu = { label: title, submenu: [...items, ...systemItems(title)] };
    return isMac() && title === 'Help' ? [{ role: 'windowMenu' }, { ...menu, role: 'help' }] : [menu];
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac() ? [{ role: 'appMenu' }, ...menus] : menus));
}
