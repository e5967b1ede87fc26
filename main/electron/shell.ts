import { resolve } from 'node:path';
import { app, Menu, protocol } from 'electron';
import { createHandler, type Handler } from '../api/app.ts';
import { pathOfAddress } from '../files/address.ts';
import { readPreferences, userFolder } from '../files/preferences.ts';
import { Workspace } from '../workspace/workspace.ts';
import { watchFaults } from './faults.ts';
import { LOG_URL } from './help-window.ts';
import { log, logText } from './log.ts';
import { isOwnRequest } from './origin.ts';
import { chooseToolkitTheme, setTheme } from './theme.ts';
import { Windows } from './windows.ts';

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

async function serve(handler: Handler, request: Request): Promise<Response> {
  if (!isOwnRequest(request)) return new Response(null, { status: 404 });
  if (request.url === LOG_URL)
    return new Response(logText(), { headers: { 'Content-Type': 'text/plain; charset=utf-8' } });
  const response = await handler(request);
  if (response.status >= 500) log(`${request.method} ${request.url}`, await response.clone().text());
  return response;
}

/** Starts the desktop app. It never awaits `whenReady` at the top level of a module, which would deadlock. */
export function startShell(): void {
  if (!app.requestSingleInstanceLock({ path: pathArgument() })) {
    app.quit();
    return;
  }
  watchFaults();
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  Menu.setApplicationMenu(null);
  // Chromium downloads a dictionary from Google for each of these languages, even if no window checks spelling.
  app.on('session-created', (session) => session.setSpellCheckerLanguages([]));
  const workspace = new Workspace(userFolder());
  const windows = new Windows(workspace);
  const { theme } = readPreferences(workspace.userFolder).display;
  chooseToolkitTheme(theme);
  const started = app.whenReady().then(() => {
    const handler = createHandler(workspace, pathArgument());
    protocol.handle('app', (request) => serve(handler, request));
    setTheme(theme);
    windows.addWindow();
  });

  const open = (path: string | undefined): void => void started.then(() => windows.open(path));
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { path?: string } | undefined)?.path));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('before-quit', (event) => windows.guardQuit(event));
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    workspace
      .close()
      .catch((error: unknown) => log('The projects did not close', error))
      .finally(() => app.exit());
  });
}
