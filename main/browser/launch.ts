import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isWritable } from '../files/writable.ts';

export function hasDisplay(): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return !process.env.SSH_CONNECTION;
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** A snap has a temporary folder of its own, and of the user's home it can read only what is not hidden. */
function privateFolder(): string {
  const hasSnaps =
    process.platform === 'linux' && ['/snap/bin', '/var/lib/snapd/snap/bin', join(homedir(), 'snap')].some(existsSync);
  const parent = hasSnaps && isWritable(homedir()) ? homedir() : tmpdir();
  return mkdtempSync(join(parent, 'juncture-opening-'));
}

/**
 * Opens the default browser by way of a private file, since other users can read a command line, and the token with it.
 * The file goes once the page has been `visited`.
 */
export function openInBrowser(url: string, visited?: Promise<void>): void {
  const giveUp = (): void => console.error('No browser could be started. Open the address above in one.');
  try {
    const folder = privateFolder();
    const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    process.once('exit', remove);
    visited?.then(remove).catch(() => undefined);
    const page = join(folder, 'open.html');
    writeFileSync(
      page,
      `<!doctype html><meta http-equiv="refresh" content="0;url=${url}"><a href="${url}">Open Juncture</a>`,
      { mode: 0o600 },
    );
    const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer.exe' : 'xdg-open';
    spawn(opener, [page], { stdio: 'ignore', detached: true })
      .on('error', giveUp)
      // Explorer exits with 1 even when all is well.
      .on('exit', (code) => code && process.platform !== 'win32' && giveUp())
      .unref();
  } catch {
    giveUp();
  }
}
