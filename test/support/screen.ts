import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { scratch } from './scratch.ts';

export const isInstalled = (tool: string): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, tool)));

/** Whether a test can have a screen of its own, with a window manager and a real keyboard. */
export const hasOwnScreen = process.platform === 'linux' && ['Xvfb', 'openbox', 'xdotool'].every(isInstalled);

export interface Screen {
  /** The brightness of one pixel, from 0 to 255. */
  brightnessAt(x: number, y: number): number;
  /** What a program needs in its environment to show there. */
  env: Record<string, string>;
  /** Presses keys and moves the pointer as the system does, so that native menus and dialogs get them too. */
  xdotool(...args: (string | number)[]): Promise<string>;
}

/** A virtual screen for as long as the test lasts, so that tests that run together do not take each other's keys. */
export async function ownScreen(size = '1600x1000'): Promise<Screen> {
  const at = scratch();
  const server = spawn('Xvfb', [
    '-fbdir',
    at(),
    '-displayfd',
    '1',
    '-screen',
    '0',
    `${size}x24`,
    '-nolisten',
    'tcp',
    '-noreset',
  ]);
  onTestFinished(() => void server.kill());
  const [number] = await once(server.stdout, 'data');
  const env = { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '', XDG_SESSION_TYPE: 'x11' };
  const options = { env: { ...process.env, ...env } };
  // It ends with its screen.
  spawn('openbox', ['--sm-disable'], { ...options, stdio: 'ignore' });
  const xdotool = async (...args: (string | number)[]) =>
    (await promisify(execFile)('xdotool', args.map(String), options)).stdout.trim();
  await expect.poll(() => xdotool('get_num_desktops')).toMatch(/^\d+$/);
  const brightnessAt = (x: number, y: number): number => {
    // An XWD file: a header, a table of colours, and then rows of four bytes a pixel, of which green is the second.
    const dump = readFileSync(at('Xvfb_screen0'));
    const [header, row, colours] = [0, 48, 76].map((offset) => dump.readUInt32BE(offset));
    return dump[header + 12 * colours + y * row + 4 * x + 1];
  };
  return { env, xdotool, brightnessAt };
}
