import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { hasDisplay } from '../../main/browser/launch.ts';
import { Window } from './browser.ts';
import { hasOwnScreen, ownScreen, type Screen } from './screen.ts';

export const ROOT = join(import.meta.dirname, '../..');

const PACKAGE = join(ROOT, 'node_modules/electron');
// Found as Electron's package finds it, because importing that package would start its download.
const pointer = join(PACKAGE, 'path.txt');
export const ELECTRON_FOLDER = process.env.ELECTRON_OVERRIDE_DIST_PATH || join(PACKAGE, 'dist');
export const ELECTRON = join(ELECTRON_FOLDER, existsSync(pointer) ? readFileSync(pointer, 'utf8') : 'electron');

export const hasElectron = existsSync(ELECTRON) && (hasOwnScreen || hasDisplay());
/** For tests that press the system's own keys. */
export const hasNativeKeys = hasElectron && hasOwnScreen;

export interface DesktopLaunch {
  /** The user folder. Electron's own data goes inside it, so no two tests share the single-instance lock. */
  home: string;
  /** A path to open, and switches. */
  args?: string[];
  /** That of an earlier start, or one of another size. */
  screen?: Screen;
  /** One that starts Electron, in its place. */
  program?: string;
}

/** The arguments and the environment that keep one Juncture apart from all others. Root can have no sandbox. */
export function isolated({ home, args = [], screen }: DesktopLaunch) {
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  return {
    args: [...args, `--user-data-dir=${join(home, 'electron')}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    env: { ...env, ...screen?.env, JUNCTURE_HOME: home } as Record<string, string>,
  };
}

export function windowOf(page: Page): Window {
  page.setDefaultTimeout(30_000);
  // Juncture answers for a page that refuses to close. Without a listener, Playwright would.
  page.on('dialog', () => undefined);
  return new Window(page);
}

/** Starts the built app under the real Electron, for as long as the test lasts. */
export async function startDesktop(launch: DesktopLaunch) {
  const screen = launch.screen ?? (hasOwnScreen ? await ownScreen() : undefined);
  const { args, env } = isolated({ ...launch, screen });
  // Playwright would otherwise pretend that the system is light.
  const app = await _electron.launch({
    executablePath: launch.program ?? ELECTRON,
    args: ['-r', join(import.meta.dirname, 'await-playwright.cjs'), ROOT, ...args],
    env,
    colorScheme: null,
  });
  const child = app.process();
  const exited = new Promise<number | string>((done) => child.once('exit', (code, signal) => done(code ?? signal)));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  const window = windowOf(await app.firstWindow());
  return { app, window, page: window.page, screen: screen as Screen, exited };
}
