import type { Opened } from '../operations/open/job.ts';

export type { Opened };

/** What the user is asked to point at. */
export interface PickRequest {
  kind: 'folder' | 'file' | 'save';
  title: string;
  /** The folder to start in. */
  start?: string;
  /** For `save`: the name to suggest. */
  name?: string;
  /** Without dots; any file when absent. */
  extensions?: string[];
}

export interface MenuEntry {
  id: string;
  title: string;
  /** In Electron's notation. It is only shown: the page handles every key. */
  accelerator?: string;
  /** Whether a line goes above it. */
  apart?: boolean;
  isEnabled: boolean;
  /** For a switch. */
  isOn?: boolean;
}

export interface MenuGroup {
  title: string;
  entries: MenuEntry[];
}

export type ZoomStep = 'larger' | 'smaller' | 'usual';
export type Theme = 'system' | 'light' | 'dark';

/** What Electron tells the page. */
export interface Listeners {
  /** One was chosen in the native menu. */
  command(id: string): void;
  /** The system or Open Recent asks for this path, or `file:` address. */
  open(path: string): void;
  /** Another window has opened a project that belongs in this one. */
  opened(opened: Opened): void;
  /** It was changed, perhaps in another window. */
  theme(theme: Theme): void;
  warning(text: string): void;
}

/** All that the page can ask of Electron, as `window.juncture`. */
export interface Bridge {
  pick(request: PickRequest): Promise<string | null>;
  pathOf(file: File): string;
  setMenu(groups: MenuGroup[]): void;
  listen(listeners: Listeners): void;
  /** The window is to close over unsaved edits. The listener resolves once none is left, with whether all were saved. */
  onLeaving(listener: () => Promise<boolean>): void;
  /** A command from the native menu is no gesture in the page, which may then neither write nor read the clipboard. */
  writeClipboard(text: string): Promise<void>;
  readClipboard(): Promise<string>;
  /** Whether this window is to show a project that it has opened. `hasFailed` says that its own is not worth keeping. */
  place(opened: Opened, hasFailed: boolean): Promise<boolean>;
  /** Says which project this window shows. */
  setProject(key: string | undefined): void;
  /** Asks the user, if closing would stop a job. */
  mayCloseProject(): Promise<boolean>;
  /** Resolves with whether the menus and the dialogs take it only at the next start. */
  setTheme(theme: Theme): Promise<boolean>;
  zoom(step: ZoomStep): Promise<void>;
  log(text: string): void;
  showLog(): Promise<void>;
}
