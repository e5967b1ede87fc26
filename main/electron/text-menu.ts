import { type BrowserWindow, type ContextMenuParams, Menu, type MenuItemConstructorOptions } from 'electron';

function itemsFor({ isEditable, selectionText, editFlags: can }: ContextMenuParams): MenuItemConstructorOptions[] {
  if (!isEditable) return selectionText === '' ? [] : [{ role: 'copy' }];
  return [
    { role: 'cut', enabled: can.canCut },
    { role: 'copy', enabled: can.canCopy },
    { role: 'paste', enabled: can.canPaste },
    { type: 'separator' },
    { role: 'selectAll', enabled: can.canSelectAll },
  ];
}

/** Gives text fields and selected text the right-click menu that a browser would. The page has its own for the rest. */
export function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, clicked) => {
    const items = itemsFor(clicked);
    if (items.length > 0) Menu.buildFromTemplate(items).popup({ window });
  });
}
