// The page as Electron and other keyboards drive it: a stand-in for the preload's bridge, and key events as Chromium makes them.
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

function lendBridge(): void {
  const shell = { clipboard: '' };
  const keep = (name: string) => (value: unknown) => Object.assign(shell, { [name]: value });
  const juncture = {
    setMenu: keep('menus'),
    onCommand: keep('command'),
    onOpen: keep('open'),
    onLeaving: keep('leaving'),
    writeClipboard: async (text: string) => keep('clipboard')(text),
    readClipboard: async () => shell.clipboard,
  };
  Object.assign(globalThis, { shell, juncture });
}

it('takes an address, the menu, the clipboard and the keys of other layouts, and saves before it leaves', async () => {
  const at = smallCorpus();
  const { window, page, marks } = await start({ home: at('home') }, { script: lendBridge });
  const fromMenu = (id: string) => page.evaluate(`shell.command('${id}')`);
  await page.waitForFunction('globalThis.shell.open');
  await page.evaluate(`shell.open(${JSON.stringify(pathToFileURL(at('corpus/sub/labelled.wav')).href)})`);
  await window.shown('labelled');
  const name = (await page.locator('.recording-name').innerText()).trim();
  const stored = async () => (await marks(name, 'phones'))[3].text;

  await window.click(0.65, 'phones');
  await fromMenu('copy-labels');
  expect(await page.evaluate('shell.clipboard')).toBe('s');
  await page.evaluate('shell.clipboard = "z"');
  await fromMenu('paste-labels');
  await expect.poll(stored).toBe('z');

  await page.keyboard.type('h');
  expect(await page.evaluate('shell.leaving()')).toBe(true);
  expect(await page.getByText('Saved', { exact: true }).count()).toBe(1);
  expect(await stored()).toBe('zh');

  // A text field's undo, with nothing of its own to undo, must not reach the label.
  await page.getByLabel('Filter by name or folder').focus();
  await fromMenu('undo');
  await page.evaluate('shell.leaving()');
  expect(await stored()).toBe('zh');
  await window.click(0.65, 'phones');

  const session = await page.context().newCDPSession(page);
  const [ALT, CTRL, SHIFT] = [1, 2, 8];
  const press = (key: string, code: string, windowsVirtualKeyCode: number, modifiers: number) =>
    session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, code, windowsVirtualKeyCode, modifiers });
  const sheet = page.getByRole('dialog', { name: /shortcuts/i });
  // Ctrl+/ in German, French and Dvorak.
  for (const chord of [
    ['/', 'Digit7', 55, CTRL + SHIFT],
    ['/', 'Period', 191, CTRL + SHIFT],
    ['/', 'BracketLeft', 191, CTRL],
  ] as const) {
    await press(...chord);
    await sheet.waitFor();
    await fromMenu('undo');
    await window.press('Escape');
    await sheet.waitFor({ state: 'detached' });
  }
  await window.notice('Close the dialog first');
  expect(await stored()).toBe('zh');
  // Alt+Shift+, in German.
  const overview = page.locator('.overview');
  await overview.waitFor();
  await press(';', 'Comma', 188, ALT + SHIFT);
  await overview.waitFor({ state: 'hidden' });
});
