import { resolve } from 'node:path';
import { app, type BrowserWindow, clipboard, ipcMain, Menu, protocol } from 'electron';
import { createHandler } from '../api/app.ts';
import { pathOfAddress } from '../files/address.ts';
import { userFolder } from '../files/preferences.ts';
import { Workspace } from '../workspace/workspace.ts';
import { pick } from './dialogs.ts';
import { setMenu } from './menu.ts';
import { createWindow, isOwnRequest, isOwnUrl } from './window.ts';

/** The path on the command line. Unpackaged, the first plain argument is Juncture's own folder. */
function pathArgument(): string | undefined {
  const [path] = process.argv.filter((argument) => !argument.startsWith('-')).slice(app.isPackaged ? 1 : 2);
  try {
    return path && resolve(pathOfAddress(path));
  } catch {
    // The page tries it again, and says what is wrong.
    return path;
  }
}

/** Starts the desktop app. It never awaits `whenReady` at the top level of a module, which would deadlock. */
export function startShell(): void {
  if (!app.requestSingleInstanceLock({ path: pathArgument() })) {
    app.quit();
    return;
  }
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  Menu.setApplicationMenu(null);
  const workspace = new Workspace(userFolder());
  let window: BrowserWindow | undefined;
  let isListening = false;
  let waitingPath: string | undefined;

  const open = (path: string | undefined): void => {
    waitingPath = isListening ? undefined : (path ?? waitingPath);
    if (path && isListening) window?.webContents.send('open', path);
    if (window?.isMinimized()) window.restore();
    window?.show();
    window?.focus();
  };
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { path?: string } | undefined)?.path));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workspace.close().finally(() => app.exit());
  });

  ipcMain.handle('pick', (event, request: unknown) =>
    window && isOwnUrl(event.senderFrame?.url) ? pick(window, request) : null,
  );
  ipcMain.handle('write-clipboard', (event, text: unknown) =>
    isOwnUrl(event.senderFrame?.url) ? clipboard.writeText(String(text)) : undefined,
  );
  ipcMain.handle('read-clipboard', (event) => (isOwnUrl(event.senderFrame?.url) ? clipboard.readText() : ''));
  ipcMain.on('menu', (event, groups: unknown) => {
    if (isOwnUrl(event.senderFrame?.url)) setMenu(groups, (id) => window?.webContents.send('command', id));
  });
  ipcMain.on('listening', (event) => {
    isListening ||= isOwnUrl(event.senderFrame?.url);
    open(waitingPath);
  });

  void app.whenReady().then(() => {
    const handler = createHandler(workspace, pathArgument());
    protocol.handle('app', (request) =>
      isOwnRequest(request) ? handler(request) : new Response(null, { status: 404 }),
    );
    window = createWindow();
    window.on('closed', () => {
      window = undefined;
    });
  });
}
