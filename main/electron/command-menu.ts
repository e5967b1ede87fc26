import { basename, dirname } from 'node:path';
import { type BrowserWindow, type KeyboardEvent, Menu, type MenuItemConstructorOptions } from 'electron';
import { z } from 'zod';
import type { MenuEntry, MenuGroup } from '../api/bridge.ts';
import { PROJECT_EXTENSION } from '../files/file-source.ts';
import { attachMenu, isMac } from './menu.ts';

const entry = z.object({
  id: z.string(),
  title: z.string(),
  accelerator: z.string().optional(),
  apart: z.boolean().optional(),
  isEnabled: z.boolean(),
  isOn: z.boolean().optional(),
});
const groups = z.array(z.object({ title: z.string(), entries: z.array(entry) })) satisfies z.ZodType<MenuGroup[]>;

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };
/** Open Recent comes after this command. */
const BEFORE_RECENT = 'open-file';

/** What the keys of these commands do in a text field on macOS, where only the menu can bring that about. */
const TEXT_ACTIONS: Record<string, string> = { undo: 'undo:', redo: 'redo:', 'show-all': 'selectAll:' };

/** The system's own items. Without the clipboard roles, macOS has no copy and paste in text fields. */
function systemItems(title: string): MenuItemConstructorOptions[] {
  if (title === 'File')
    return [SEPARATOR, { role: 'close', label: 'Close the window' }, ...(isMac() ? [] : [{ role: 'quit' } as const])];
  if (title === 'Edit') return [SEPARATOR, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }];
  return title === 'View' ? [SEPARATOR, { role: 'togglefullscreen' }] : [];
}

/**
 * The page handles every key. But macOS knows no `registerAccelerator`, and hands the menu each key that the page has
 * refused, or that was pressed in a native dialog. An item chosen with the arrows counts as a key too, but has no ⌘.
 */
const isRefusedKey = ({ triggeredByAccelerator, metaKey }: KeyboardEvent): boolean =>
  isMac() && triggeredByAccelerator === true && metaKey === true;

export interface MenuActions {
  run(id: string): void;
  open(path: string): void;
  clearRecent(): void;
}

/** A window's native menu, built from its page's table of commands and the recent projects. */
export class CommandMenu {
  readonly #window: BrowserWindow;
  readonly #actions: MenuActions;
  /** Until the page has sent its commands, the window can at least be closed. */
  #groups: MenuGroup[] = [{ title: 'File', entries: [] }];
  #recent: readonly string[] = [];
  #built?: { shape: string; menu: Menu };

  constructor(window: BrowserWindow, actions: MenuActions) {
    this.#window = window;
    this.#actions = actions;
    this.#update();
  }

  setCommands(sent: unknown): void {
    this.#groups = groups.parse(sent);
    this.#update();
  }

  setRecent(paths: readonly string[]): void {
    this.#recent = paths;
    this.#update();
  }

  /** Greying and ticking are done in place, since a new menu would close the one that the user has open. */
  #update(): void {
    const entries = this.#groups.flatMap((group) => group.entries);
    const shape = JSON.stringify([entries.map(({ id, title }) => [id, title]), this.#recent]);
    if (this.#built?.shape !== shape) this.#built = { shape, menu: attachMenu(this.#window, this.#template()) };
    const items = new Map(this.#built.menu.items.flatMap((top) => top.submenu?.items ?? []).map((it) => [it.id, it]));
    for (const { id, isEnabled, isOn } of entries) {
      const item = items.get(id);
      if (!item) continue;
      item.enabled = isEnabled || (isMac() && id in TEXT_ACTIONS);
      if (isOn !== undefined) item.checked = isOn;
    }
  }

  #template(): MenuItemConstructorOptions[] {
    return this.#groups.flatMap(({ title, entries }): MenuItemConstructorOptions[] => {
      const items = entries.flatMap((one) => [
        ...(one.apart ? [SEPARATOR] : []),
        this.#item(one),
        ...(one.id === BEFORE_RECENT ? [this.#recentItem()] : []),
      ]);
      const menu = { label: title, submenu: [...items, ...systemItems(title)] };
      return isMac() && title === 'Help' ? [{ role: 'windowMenu' }, { ...menu, role: 'help' }] : [menu];
    });
  }

  #item({ id, title, accelerator, isOn }: MenuEntry): MenuItemConstructorOptions {
    return {
      id,
      label: title,
      type: isOn === undefined ? 'normal' : 'checkbox',
      accelerator: isMac() && id === 'redo' ? 'Shift+Command+Z' : accelerator,
      registerAccelerator: false,
      click: (_item, _window, event = {}): void => {
        // Electron has turned the tick over by now, but only the page knows whether the command runs.
        this.#update();
        if (!isRefusedKey(event)) this.#actions.run(id);
        else if (id in TEXT_ACTIONS) Menu.sendActionToFirstResponder(TEXT_ACTIONS[id]);
      },
    };
  }

  #recentItem(): MenuItemConstructorOptions {
    const projects = this.#recent.map((path) => ({
      // A single & would mark the letter after it.
      label: `${basename(path, PROJECT_EXTENSION)} – ${dirname(path)}`.replaceAll('&', '&&'),
      click: () => this.#actions.open(path),
    }));
    return {
      label: 'Open Recent',
      enabled: projects.length > 0,
      submenu: [...projects, SEPARATOR, { label: 'Clear the list', click: () => this.#actions.clearRecent() }],
    };
  }
}
