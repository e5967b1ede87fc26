// What only macOS does, against a fake. All else of the shell is run for real, in test/desktop/.
import { expect, it, onTestFinished, vi } from 'vitest';
import { CommandMenu } from '../../../main/electron/command-menu.ts';

const Menu = vi.hoisted(() => {
  const build = (template) => ({
    items: template.map((one) => ({ ...one, submenu: one.submenu && build(one.submenu) })),
  });
  return {
    buildFromTemplate: build,
    getApplicationMenu: vi.fn(),
    setApplicationMenu: vi.fn(),
    sendActionToFirstResponder: vi.fn(),
  };
});
vi.mock('electron', () => ({ Menu }));

it('on macOS runs no key that the page refused, and leaves text its own keys', () => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  const [window, run] = [{ on: vi.fn(), isFocused: () => true }, vi.fn()];
  const entries = ['undo', 'redo', 'show-all', 'done'].map((id) => ({
    id,
    title: id,
    accelerator: 'CommandOrControl+Y',
    isEnabled: false,
  }));
  new CommandMenu(window, { run }).setCommands([
    { title: 'Edit', entries },
    { title: 'Help', entries: [] },
  ]);
  const menus = Menu.setApplicationMenu.mock.lastCall[0].items;
  expect(menus.map(({ role }) => role)).toEqual(['appMenu', undefined, 'windowMenu', 'help']);
  const items = menus[1].submenu.items.slice(0, 4);
  expect(items.map(({ enabled }) => enabled)).toEqual([true, true, true, false]);
  expect(items[1].accelerator).toBe('Shift+Command+Z');
  for (const item of items) item.click(item, window, { triggeredByAccelerator: true, metaKey: true });
  expect(run).not.toHaveBeenCalled();
  expect(Menu.sendActionToFirstResponder.mock.calls.flat()).toEqual(['undo:', 'redo:', 'selectAll:']);
  // Chosen with the pointer, and with the arrows and Return.
  for (const triggeredByAccelerator of [false, true])
    items[3].click(items[3], window, { triggeredByAccelerator, metaKey: false });
  expect(run.mock.calls).toEqual([['done'], ['done']]);
});
