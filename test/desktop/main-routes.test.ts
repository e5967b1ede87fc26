import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../core/formats/index.ts';
import { smallCorpus } from '../support/corpus.ts';
import { hasElectron, hasNativeKeys, startDesktop } from '../support/electron.ts';
import { choose, menuItem } from '../support/native.ts';

it.skipIf(!hasNativeKeys)('opens a folder, aligns, edits, restarts, undoes and exports', async () => {
  const at = smallCorpus();
  writeFileSync(at('corpus/bare.txt'), 'She sat.');
  const first = await startDesktop({ home: at('home') });
  const { window, screen } = first;
  await window.button('Open a folder').click();
  await expect.poll(() => screen.xdotool('getactivewindow', 'getwindowname')).toBe('Open a folder of recordings');
  // Pasted, since GTK completes a path that is typed, at a time of its own. Open is in the dialog's last corner.
  await first.app.evaluate(({ clipboard }, path) => clipboard.writeText(path), at('corpus'));
  await screen.xdotool('key', '--delay', 400, 'ctrl+l', 'ctrl+v', 'sleep', 0.5);
  const [width, height] = /(\d+)x(\d+)/
    .exec(await screen.xdotool('getactivewindow', 'getwindowgeometry'))
    .slice(1)
    .map(Number);
  await screen.xdotool('getactivewindow', 'mousemove', '--window', '%1', width - 45, height - 25, 'click', 1);
  await window.shown('bare');
  await choose(first.app, 'Corpus', 'Align this recording');
  await window.notice('Aligned');
  await window.click(0.01, 'words');
  await window.press('Alt+e', 'Control+a');
  await first.page.keyboard.type('ʔm');
  // What is still being typed is saved on the way out.
  await screen.xdotool('key', 'ctrl+q');
  expect(await first.exited).toBe(0);

  const second = await startDesktop({ home: at('home'), screen });
  await choose(second.app, 'File', 'Open Recent', 'corpus');
  await second.window.shown('bare');
  const exportedWords = async () => {
    await choose(second.app, 'File', 'Export this recording as');
    await second.page.getByRole('dialog').locator('[type=submit]:enabled').click();
    await second.window.notice('Exported');
    const { annotation } = readAnnotation(readFileSync(at('corpus/bare.TextGrid')), 'bare');
    return annotation.tiers.find(({ name }) => name === 'words').items.map(({ text }) => text);
  };
  expect((await exportedWords())[0]).toBe('ʔm');
  await choose(second.app, 'Edit', 'Undo');
  await second.window.saved();
  expect((await exportedWords()).filter(Boolean).join(' ')).toMatch(/^she sat\.?$/i);
  await choose(second.app, 'File', 'Close the project');
  await second.window.button('Open a folder').waitFor();
  await choose(second.app, 'File', 'Open Recent', 'Clear the list');
  expect(await menuItem(second.app, ['File', 'Open Recent'])).toMatchObject({ enabled: false });
});

it.skipIf(!hasElectron)('keeps the page to its own files, and grants it nothing', async () => {
  const at = smallCorpus();
  const { app, page, window } = await startDesktop({ home: at('home') });
  await window.button('Open a folder').waitFor();
  const seen = await page.evaluate(`(async () => [
    location.origin,
    typeof require,
    typeof juncture.pick,
    (await fetch('/')).headers.get('Content-Security-Policy').includes("default-src 'none'"),
    await Notification.requestPermission(),
    window.open('app://other/'),
  ])()`);
  expect(seen).toEqual(['app://juncture', 'undefined', 'function', true, 'denied', null]);
  const outcome = await app.evaluate(async ({ BrowserWindow, net }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const { sandbox, contextIsolation } = webContents.getLastWebPreferences();
    const isStopped = new Promise((tell) => webContents.once('will-navigate', (event) => tell(event.defaultPrevented)));
    void webContents.executeJavaScript('location.href = "app://other/"');
    const { status } = await net.fetch('app://other/');
    return [sandbox, contextIsolation, await isStopped, status, BrowserWindow.getAllWindows().length];
  });
  expect(outcome).toEqual([true, true, true, 404, 1]);
  // Even if another page did get into the window, the bridge would not answer it.
  const read = await app.evaluate(async ({ BrowserWindow, clipboard }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    await clipboard.writeText('private');
    await webContents.loadURL('data:text/html,other');
    return webContents.executeJavaScript('juncture.readClipboard()');
  });
  expect(read).toBeNull();
});
