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
}

export interface MenuGroup {
  title: string;
  entries: MenuEntry[];
}

/** All that the page can ask of Electron, as `window.juncture`. */
export interface Bridge {
  pick(request: PickRequest): Promise<string | null>;
  pathOf(file: File): string;
  setMenu(groups: MenuGroup[]): void;
  onCommand(listener: (id: string) => void): void;
  onOpen(listener: (path: string) => void): void;
  /** The window is to close over unsaved edits. The listener resolves once none is left, with whether all were saved. */
  onLeaving(listener: () => Promise<boolean>): void;
  /** A command from the native menu is no gesture in the page, which may then neither write nor read the clipboard. */
  writeClipboard(text: string): Promise<void>;
  readClipboard(): Promise<string>;
}
