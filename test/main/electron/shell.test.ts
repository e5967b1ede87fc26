import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratch } from '../../support/scratch.ts';
import { fakeElectron } from './fake-electron.ts';

const OWN = { senderFrame: { url: 'app://juncture/' } };
const FOREIGN = { senderFrame: { url: 'app://juncture.example/' } };
const event = (more = {}) => ({ preventDefault: vi.fn(), ...more });

async function started(argv = ['juncture'], prepare = (_: ReturnType<typeof fakeElectron>): unknown => undefined) {
  const electron = fakeElectron();
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.stubEnv('JUNCTURE_HOME', scratch()());
  const original = process.argv;
  process.argv = argv;
  onTestFinished(() => {
    process.argv = original;
  });
  prepare(electron);
  await import('../../../main/electron/main.ts');
  await electron.becomeReady();
  const fetch = (url: string, init?: RequestInit): Promise<Response> =>
    electron.protocol.handle.mock.calls[0][1](new Request(url, init));
  return { ...electron, window: electron.windows[0], fetch };
}

it('opens one sandboxed window on its own scheme, and serves the app and the path that it was given', async () => {
  const { protocol, window, fetch } = await started(['juncture', '--enable-logging', '/data/corpus']);
  expect(protocol.registerSchemesAsPrivileged.mock.calls).toEqual([
    [[{ scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } }]],
  ]);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.options.show).not.toBe(false);
  expect(window.loadURL).toHaveBeenCalledWith('app://juncture/');
  expect((await fetch('app://juncture/')).headers.get('Content-Security-Policy')).toContain("default-src 'none'");
  expect((await fetch('app://other/')).status).toBe(404);
  const foreign = Object.assign(new Request('app://juncture/'), { initiatorOrigin: 'https://site.example' });
  expect((await protocol.handle.mock.calls[0][1](foreign)).status).toBe(404);
  expect(await (await fetch('app://juncture/api/start', { method: 'POST' })).json()).toMatchObject({
    path: '/data/corpus',
  });
});

it('lets the page go nowhere else, and grants it nothing', async () => {
  const { webContents } = (await started()).window;
  for (const [url, isStopped] of [
    ['https://site.example/', true],
    ['file:///data/a.wav', true],
    ['app://juncture/', false],
  ]) {
    const navigation = event({ url });
    webContents.emit('will-navigate', navigation);
    expect(navigation.preventDefault).toHaveBeenCalledTimes(Number(isStopped));
  }
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
  const answer = vi.fn();
  webContents.session.setPermissionRequestHandler.mock.calls[0][0](webContents, 'media', answer);
  expect(answer).toHaveBeenCalledWith(false);
});

it('hands a second instance’s path to the first, once the page listens', async () => {
  const second = await started(['juncture', 'file:///data/a.wav'], ({ app }) =>
    app.requestSingleInstanceLock.mockReturnValue(false),
  );
  expect([second.app.quit.mock.calls.length, second.windows.length]).toEqual([1, 0]);

  const { app, ipcMain, window } = await started();
  app.emit('second-instance', event(), [], '/', ...second.app.requestSingleInstanceLock.mock.calls[0]);
  app.emit('second-instance', event(), [], '/', {});
  expect(window.show).toHaveBeenCalled();
  expect(window.webContents.send).not.toHaveBeenCalled();
  ipcMain.emit('listening', OWN);
  app.emit('open-file', event(), '/data/b.juncture');
  expect(window.webContents.send.mock.calls).toEqual([
    ['open', '/data/a.wav'],
    ['open', '/data/b.juncture'],
  ]);
  expect(window.restore).toHaveBeenCalled();
});

it('shows native dialogs and menus for its own page only', async () => {
  const { ipcMain, dialog, Menu, window } = await started();
  const pick = ipcMain.handle.mock.calls[0][1];
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['/data'] });
  dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
  expect(await pick(FOREIGN, { kind: 'folder', title: 'Open' })).toBeNull();
  expect(await pick(OWN, { kind: 'folder', title: 'Open' })).toBe('/data');
  expect(await pick(OWN, { kind: 'save', title: 'Save', name: 'a.csv' })).toBeNull();
  expect(dialog.showOpenDialog.mock.calls).toMatchObject([
    [window, { properties: ['openDirectory', 'createDirectory'] }],
  ]);

  ipcMain.emit('menu', OWN, [
    { title: 'Edit', entries: [{ id: 'undo', title: 'Undo', accelerator: 'CommandOrControl+Z' }] },
  ]);
  const { submenu } = Menu.setApplicationMenu.mock.lastCall[0].at(-1);
  submenu[0].click();
  expect(window.webContents.send).toHaveBeenCalledWith('command', 'undo');
  expect(submenu.map(({ role }) => role)).toContain('paste');
});

it('on macOS runs no key that the page refused, and leaves text its own keys', async () => {
  const { ipcMain, Menu, window } = await started();
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  onTestFinished(() => Object.defineProperty(process, 'platform', { value: platform }));
  const entries = ['undo', 'redo', 'show-all', 'done'].map((id) => ({
    id,
    title: id,
    accelerator: 'CommandOrControl+Y',
  }));
  ipcMain.emit('menu', OWN, [
    { title: 'Edit', entries },
    { title: 'Help', entries: [] },
  ]);
  const menus = Menu.setApplicationMenu.mock.lastCall[0];
  expect(menus.map(({ role }) => role)).toEqual(['appMenu', undefined, 'windowMenu', 'help']);
  const items = menus[1].submenu.slice(0, 4);
  expect(items[1].accelerator).toBe('Shift+Command+Z');
  for (const item of items) item.click(item, window, { triggeredByAccelerator: true, metaKey: true });
  expect(window.webContents.send).not.toHaveBeenCalled();
  expect(Menu.sendActionToFirstResponder.mock.calls.flat()).toEqual(['undo:', 'redo:', 'selectAll:']);
  // Chosen with the pointer, and with the arrows and Return.
  for (const triggeredByAccelerator of [false, true])
    items[3].click(items[3], window, { triggeredByAccelerator, metaKey: false });
  expect(window.webContents.send.mock.calls).toEqual([
    ['command', 'done'],
    ['command', 'done'],
  ]);
});

it('lends the clipboard to its own page only', async () => {
  const { ipcMain, clipboard } = await started();
  const handlers = Object.fromEntries(ipcMain.handle.mock.calls);
  for (const sender of [FOREIGN, OWN]) await handlers['write-clipboard'](sender, sender.senderFrame.url);
  expect(clipboard.writeText.mock.calls).toEqual([['app://juncture/']]);
  expect([await handlers['read-clipboard'](FOREIGN), await handlers['read-clipboard'](OWN)]).toEqual(['', 'copied']);
});

describe('over unsaved edits', () => {
  async function closing() {
    const { dialog, window } = await started();
    const answer = Promise.withResolvers();
    dialog.showMessageBox.mockImplementation((_, { signal }) => {
      signal.addEventListener('abort', () => answer.resolve({ response: 0 }));
      return answer.promise;
    });
    window.hasUnsavedEdits = true;
    window.close();
    expect([window.isClosed, window.webContents.send.mock.calls]).toEqual([false, [['leaving']]]);
    const settle = (isSaved: boolean) => {
      window.hasUnsavedEdits = false;
      window.webContents.ipc.emit('settled', OWN, isSaved);
    };
    const asked = () => expect.poll(() => dialog.showMessageBox.mock.calls.length).toBe(1);
    const isClosed = () => new Promise(setImmediate).then(() => window.isClosed);
    return { dialog, settle, asked, isClosed, answer: (response: number) => answer.resolve({ response }) };
  }

  it.each([true, false])('the window closes with no question if the project takes them: %s', async (isSaved) => {
    const { dialog, settle, isClosed } = await closing();
    settle(isSaved);
    expect([await isClosed(), dialog.showMessageBox.mock.calls]).toEqual([isSaved, []]);
  });

  it('the question goes away once they are saved', async () => {
    const { dialog, settle, asked, isClosed } = await closing();
    await asked();
    settle(true);
    expect([await isClosed(), dialog.showMessageBox.mock.calls[0][1].signal.aborted]).toEqual([true, true]);
  });

  it.each([0, 1])('the answer %i is final', async (response) => {
    const { settle, asked, answer, isClosed } = await closing();
    await asked();
    answer(response);
    expect(await isClosed()).toBe(response === 1);
    settle(true);
    expect(await isClosed()).toBe(response === 1);
  });
});

it('closes its projects before it exits', async () => {
  const { app } = await started();
  const quit = event();
  app.emit('will-quit', quit);
  expect([quit.preventDefault.mock.calls.length, app.exit.mock.calls.length]).toEqual([1, 0]);
  await expect.poll(() => app.exit.mock.calls.length).toBe(1);
});

it('has a preload that runs as a sandboxed script, with nothing but Electron to require', () => {
  const exposed = {};
  const electron = {
    contextBridge: { exposeInMainWorld: (name: string, api: object) => Object.assign(exposed, { [name]: api }) },
    webUtils: { getPathForFile: ({ name }) => `/data/${name}` },
  };
  const source = readFileSync(join(import.meta.dirname, '../../../dist/main/electron/preload.cjs'), 'utf8');
  runInNewContext(source, { require: (name: string) => ({ electron })[name] });
  expect(exposed.juncture.pathOf({ name: 'a.wav' })).toBe('/data/a.wav');
});
