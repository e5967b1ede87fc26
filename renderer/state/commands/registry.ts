import { attempt } from '../notices.ts';
import { flushDrafts } from '../outbox.ts';
import { type Command, isEnabled, type Menu } from './command.ts';
import { keyTitle } from './keys.ts';

interface Store {
  subscribe(listener: () => void): () => void;
}

let menus: readonly Menu[] = [];
let commands: readonly Command[] = [];
let stores: readonly Store[] = [];

/** `watched` are the stores that decide whether a command is enabled, or on. */
export function registerMenus(all: readonly Menu[], watched: readonly Store[]): void {
  menus = all;
  stores = watched;
  commands = all
    .toSorted((a, b) => Number(b.borrowsKeys ?? false) - Number(a.borrowsKeys ?? false))
    .flatMap((menu) => menu.commands);
}

export function allMenus(): readonly Menu[] {
  return menus;
}

/** In the order in which they are offered a key. */
export function allCommands(): readonly Command[] {
  return commands;
}

export function watchCommands(listener: () => void): () => void {
  const stops = stores.map((store) => store.subscribe(listener));
  return () => {
    for (const stop of stops) stop();
  };
}

export function commandNamed(id: string): Command {
  const command = allCommands().find((each) => each.id === id);
  if (!command) throw new Error(`There is no command "${id}".`);
  return command;
}

/** The commands of a shorter menu, with a line between its groups. */
export function commandsNamed(groups: readonly (readonly string[])[]): Command[] {
  return groups.flatMap((ids) => ids.map((id, i) => ({ ...commandNamed(id), apart: i === 0 })));
}

export function runCommand(id: string): void {
  const command = commandNamed(id);
  if (!isEnabled(command)) return;
  if (!command.takesDraft) flushDrafts();
  attempt(command.run);
}

/** A command's title with its key, for a tooltip. */
export function hintOf(id: string): string {
  const { title, keys } = commandNamed(id);
  return `${title.replace('…', '')} (${keyTitle(keys[0])})`;
}
