import { join } from 'node:path';
import type { ElectronApplication } from 'playwright-core';
import { expect } from 'vitest';
import { ROOT } from './electron.ts';
import type { Screen } from './screen.ts';

/** An item of the native menu of the window with this in its title, by the labels that lead to it. */
export function menuItem(app: ElectronApplication, labels: string[], { click = false, title = '' } = {}) {
  return app.evaluate(
    ({ BrowserWindow }, { labels, click, title, module }) => {
      const window = BrowserWindow.getAllWindows()
        .sort((a, b) => a.id - b.id)
        .find((one) => one.getTitle().includes(title));
      // Electron has no way to ask a window for its menu.
      const { menuOf } = process.getBuiltinModule('module').createRequire(module)(module);
      let item: any = { submenu: menuOf(window) };
      for (const label of labels) {
        const items = item?.submenu?.items ?? [];
        item = items.find((one) => one.label === label) ?? items.find((one) => one.label.startsWith(label));
      }
      if (click) item.click(undefined, window, window.webContents);
      return item && { enabled: item.enabled, checked: item.checked };
    },
    { labels, click, title, module: join(ROOT, 'dist/main/electron/menu.js') },
  );
}

export async function choose(app: ElectronApplication, ...labels: string[]): Promise<void> {
  await expect.poll(async () => (await menuItem(app, labels))?.enabled).toBe(true);
  await menuItem(app, labels, { click: true });
}

/** Notes each message box, which is still shown. Gives a way to read them. */
export async function watchBoxes(app: ElectronApplication): Promise<() => Promise<string[]>> {
  await app.evaluate(({ dialog }) => {
    const { showMessageBox } = dialog;
    globalThis.boxes = [];
    dialog.showMessageBox = (...args) => {
      globalThis.boxes.push(`${args.at(-1).message} ${args.at(-1).detail}`);
      return showMessageBox(...args);
    };
  });
  return () => app.evaluate(() => globalThis.boxes);
}

export const titlesOf = (app: ElectronApplication): Promise<string[]> =>
  app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()
      .map((one) => one.getTitle())
      .sort(),
  );

/** Waits until a native dialog has taken the keyboard from the project's window, and presses keys in it. */
export async function answerBox({ xdotool }: Screen, ...keys: string[]): Promise<void> {
  await expect.poll(() => xdotool('getactivewindow', 'getwindowname')).toMatch(/^(Juncture)?$/i);
  const box = await xdotool('getactivewindow');
  // On a busy machine, a box that has only just appeared may lose its first key.
  for (let tries = 0; tries < 5; tries++) {
    await xdotool('key', '--delay', 100, ...keys);
    const closing = expect.poll(() => xdotool('getactivewindow').catch(() => ''), { timeout: 10_000 }).not.toBe(box);
    if (
      await closing.then(
        () => true,
        () => false,
      )
    )
      return;
  }
  throw new Error('The box did not close.');
}
