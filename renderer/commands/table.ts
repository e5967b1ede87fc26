import type { Command, Menu } from './command.ts';
import { boundaryMenu, editMenu, tierMenu } from './editing-commands.ts';
import { corpusMenu, fileMenu, helpMenu, reviewMenu } from './project-commands.ts';
import { playMenu, selectMenu, viewMenu } from './viewing-commands.ts';

let menus: Menu[] | undefined;
let commands: Command[] | undefined;

/** Built on first use, since the commands' own modules name commands too. */
export function allMenus(): Menu[] {
  menus ??= [
    fileMenu,
    editMenu,
    boundaryMenu,
    tierMenu,
    selectMenu,
    viewMenu,
    playMenu,
    corpusMenu,
    reviewMenu,
    helpMenu,
  ].map((menu) => menu());
  return menus;
}

/** The review's come first, since it borrows keys from the editor while it lasts. */
export function allCommands(): Command[] {
  commands ??= allMenus()
    .toSorted((a, b) => Number(b.title === 'Review') - Number(a.title === 'Review'))
    .flatMap((menu) => menu.commands);
  return commands;
}
