import { Menu, type MenuItemConstructorOptions } from 'electron';
import { z } from 'zod';
import type { MenuGroup } from '../api/bridge.ts';

const entry = z.object({
  id: z.string(),
  title: z.string(),
  accelerator: z.string().optional(),
  apart: z.boolean().optional(),
});
const groups = z.array(z.object({ title: z.string(), entries: z.array(entry) })) satisfies z.ZodType<MenuGroup[]>;

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** The system's own items. Without the clipboard roles, macOS has no copy and paste in text fields. */
function systemItems(title: string): MenuItemConstructorOptions[] {
  if (title === 'File' && process.platform !== 'darwin') return [SEPARATOR, { role: 'quit' }];
  if (title === 'Edit') return [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }];
  return title === 'View' ? [SEPARATOR, { role: 'togglefullscreen' }] : [];
}

/** Builds the native menu from the page's table of commands. */
export function setMenu(sent: unknown, run: (id: string) => void): void {
  const menus = groups.parse(sent).map(({ title, entries }): MenuItemConstructorOptions => {
    const items = entries.flatMap(({ id, title: label, accelerator, apart }): MenuItemConstructorOptions[] => [
      ...(apart ? [SEPARATOR] : []),
      { label, accelerator, registerAccelerator: false, click: () => run(id) },
    ]);
    return { label: title, submenu: [...items, ...systemItems(title)] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(process.platform === 'darwin' ? [{ role: 'appMenu' }, ...menus] : menus),
  );
}
