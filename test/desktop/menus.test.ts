import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { smallCorpus } from '../support/corpus.ts';
import { hasNativeKeys, startDesktop } from '../support/electron.ts';
import { choose, menuItem } from '../support/native.ts';
import { isInstalled } from '../support/screen.ts';

async function onLabel() {
  const at = smallCorpus();
  const desktop = await startDesktop({ home: at('home'), args: [at('corpus/sub/labelled.wav')] });
  await desktop.window.shown('labelled');
  await desktop.window.click(0.65, 'phones');
  const label = () => desktop.page.locator('#editor-input').inputValue();
  const clipboard = () => desktop.app.evaluate(({ clipboard }) => clipboard.readText());
  return { ...desktop, at, label, clipboard };
}

describe.skipIf(!hasNativeKeys)('the native menu', () => {
  it('leaves the keyboard to the page after a chord with Alt, and takes it on Alt alone', async () => {
    const { screen, label } = await onLabel();
    await screen.xdotool('keydown', 'alt', 'keydown', 'Right', 'keyup', 'alt', 'keyup', 'Right', 'sleep', 0.3);
    await screen.xdotool('type', 'x');
    await expect.poll(label).toBe('æx');
    await screen.xdotool('key', 'Return');
    await expect.poll(label).toBe('t');
    await screen.xdotool('key', '--delay', 400, 'alt', 'Down', 'Return');
    await expect.poll(() => screen.xdotool('getactivewindow', 'getwindowname')).toBe('Open a folder of recordings');
  });

  it('is greyed and ticked as the commands are', async () => {
    const { app, window, page } = await onLabel();
    const stateOf = (...labels: string[]) => expect.poll(() => menuItem(app, labels));
    await stateOf('Edit', 'Copy labels').toMatchObject({ enabled: true });
    await stateOf('Review', 'In review: stop').toMatchObject({ enabled: false });
    await stateOf('View', 'Spectrogram').toMatchObject({ checked: true });
    await stateOf('View', 'Pitch').toMatchObject({ checked: false });
    await window.press('Alt+p');
    await stateOf('View', 'Pitch').toMatchObject({ checked: true });
    await choose(app, 'View', 'Pitch');
    await expect.poll(() => window.button('Pitch').getAttribute('aria-pressed')).toBe('false');
    await stateOf('View', 'Pitch').toMatchObject({ checked: false });
    await window.press('Control+/');
    await stateOf('View', 'Pitch').toMatchObject({ enabled: false });
    await window.press('Escape');
    await choose(app, 'File', 'Close the project');
    await page.locator('.start').waitFor();
    await stateOf('File', 'Export all').toMatchObject({ enabled: false });
  });

  it('is there while the folder is still being read', async () => {
    const { app, page } = await onLabel();
    // The page starts again, and never hears that the folder has been read.
    await page.addInitScript(() => {
      const { fetch } = globalThis;
      globalThis.fetch = (url, init) => (String(url).endsWith('/jobs/wait') ? new Promise(() => {}) : fetch(url, init));
    });
    await page.reload();
    await choose(app, 'Help', 'Keyboard shortcuts');
    await expect.poll(() => page.getByRole('dialog').count()).toBe(1);
  });

  it('keeps a dialog that was asked for while the project was being opened', async () => {
    const { app, window, page } = await onLabel();
    await page.addInitScript(() => {
      const { fetch } = globalThis;
      const held = new Promise((letOpen) => Object.assign(globalThis, { letOpen }));
      globalThis.fetch = async (url, init) => {
        if (String(url).endsWith('/api/open')) await held;
        return fetch(url, init);
      };
    });
    await page.reload();
    await choose(app, 'Help', 'Keyboard shortcuts');
    await page.getByRole('dialog').waitFor();
    await page.evaluate('letOpen()');
    await window.shown('labelled');
    expect(await page.getByRole('dialog').count()).toBe(1);
    await window.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });

  it('cuts, copies and pastes a label, and gives text its own undo and right-click menu', async () => {
    const { app, window, page, screen, label, clipboard } = await onLabel();
    const system = (role: string) => menuItem(app, ['Edit', role], { click: true });
    await app.evaluate(({ clipboard }) => clipboard.writeText('old'));
    await system('Copy');
    await expect.poll(clipboard).toBe('s');
    await window.click(0.95, 'phones');
    await system('Paste');
    await expect.poll(label).toBe('s');
    await window.click(0.5, 'phones');
    await system('Cut');
    await expect.poll(async () => [await clipboard(), await label()]).toEqual(['i', '']);
    await choose(app, 'Edit', 'Paste labels');
    await expect.poll(label).toBe('i');

    const filter = page.getByLabel('Filter by name or folder');
    await filter.focus();
    await choose(app, 'Edit', 'Undo');
    await filter.click({ button: 'right' });
    // Paste is the first item that is not greyed.
    await screen.xdotool('sleep', 1, 'key', '--delay', 200, 'Down', 'Return');
    await expect.poll(() => filter.inputValue()).toBe('i');
    expect(await label()).toBe('i');

    await window.click(0.5, 'phones');
    await page.keyboard.type('j');
    await page.locator('#editor-input').click({ button: 'right' });
    await screen.xdotool('sleep', 1, 'key', '--delay', 200, 'Down', 'Return');
    await expect.poll(async () => [...(await label())].sort().join('')).toBe('iij');
  });

  it.skipIf(!isInstalled('xprop'))('is dark in the dark theme, in a window that has an icon', async () => {
    const first = await onLabel();
    const { screen, at } = first;
    const barOf = async ({ app }) => {
      const { x, y, width } = await app.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].getContentBounds(),
      );
      return screen.brightnessAt(x + width - 50, y - 8);
    };
    await expect.poll(() => barOf(first)).toBeGreaterThan(200);
    const id = await screen.xdotool('getactivewindow');
    const icon = execFileSync('xprop', ['-id', id, '-f', '_NET_WM_ICON', '32c', ' $0', '_NET_WM_ICON'], {
      env: { ...process.env, ...screen.env },
    });
    expect(String(icon)).toMatch(/ 128$/m);
    const saving = first.page.waitForResponse('**/api/display');
    await first.window.press('Alt+Shift+K');
    await first.window.notice('when Juncture next starts');
    await saving;
    await first.app.close();

    const second = await startDesktop({ home: at('home'), screen });
    await second.window.button('Open a folder').waitFor();
    await expect.poll(() => barOf(second)).toSatisfy((brightness) => brightness > 20 && brightness < 80);
  });
});
