import { type Switch, toggle, useDisplay } from '../display.ts';

/** One row of the table that feeds the keys, the menus, the palette and the manual. */
export interface Command {
  id: string;
  title: string;
  /** As `Ctrl+Alt+Shift+Key`, where Ctrl is ⌘ on a Mac. Later ones are for where a browser keeps the first. */
  keys: string[];
  run(): unknown;
  /** Of commands that share a key, the first that is enabled takes it. */
  enabled?(): boolean;
  /** For a switch. */
  isOn?(): boolean;
  /** Whether it works from anywhere, even a text field. Other keys belong to the editor. */
  global?: boolean;
  /** Whether it is undo or redo, which work from anywhere but a text field that has typing of its own to take back. */
  isUndo?: boolean;
  /** The id of the one field in which its keys work. */
  field?: string;
  /** Whether its key is left to the system, whose own event then does the work. */
  isNative?: boolean;
  /** Whether it deals itself with what is being typed, which is otherwise saved first. */
  takesDraft?: boolean;
  /** Whether a held key, or each of several quick clicks, runs it again. Otherwise one gesture runs it once. */
  repeats?: boolean;
  /** Whether only the desktop app has it. In a browser its keys are left to the browser. */
  isDesktopOnly?: boolean;
  /** Whether the menu draws a line above it. */
  apart?: boolean;
}

export interface Menu {
  title: string;
  commands: Command[];
  /** Whether its commands, while they are enabled, take keys from those of the other menus. */
  borrowsKeys?: boolean;
}

/** The commands, each enabled only while `condition` holds too. */
export function when(condition: () => boolean, commands: Command[]): Command[] {
  return commands.map((command) => ({ ...command, enabled: () => condition() && (command.enabled?.() ?? true) }));
}

export function anywhere(commands: Command[]): Command[] {
  return commands.map((command) => ({ ...command, global: true }));
}

export function repeating(commands: Command[]): Command[] {
  return commands.map((command) => ({ ...command, repeats: true }));
}

export function displaySwitch(id: Switch, title: string, ...keys: string[]): Command {
  return { id, title, keys, run: () => toggle(id), isOn: () => useDisplay.getState()[id] };
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}
