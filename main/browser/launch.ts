import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export function hasDisplay(): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return !process.env.SSH_CONNECTION;
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Opens the default browser by way of a private file, since other users can read a command line, and the token with it. */
export function openInBrowser(url: string): void {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-'));
  const page = join(folder, 'open.html');
  writeFileSync(
    page,
    `<!doctype html><meta http-equiv="refresh" content="0;url=${url}"><a href="${url}">Open Juncture</a>`,
    { mode: 0o600 },
  );
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer.exe' : 'xdg-open';
  spawn(opener, [page], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address above in one.'))
    .unref();
}
