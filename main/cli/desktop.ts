import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { hasDisplay } from '../browser/launch.ts';
import { packageRoot } from '../files/package.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** An Electron that fails sooner than this never got as far as a window. */
const STARTUP_MS = 10_000;
const REMINDER_MS = 15_000;
const NAMESPACE_RESTRICTION = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';

/** Loading Electron's package downloads its binary if need be, so that is left to a process whose noise we can drop. */
export async function electronBinary(entry: string): Promise<string | undefined> {
  const script = 'process.stdout.write("\\n" + require(process.argv[1]))';
  const loading = promisify(execFile)(process.execPath, ['-e', script, entry], { timeout: DOWNLOAD_TIMEOUT_MS });
  const began = Date.now();
  let reminder: NodeJS.Timeout | undefined;
  loading.child.stdout?.on('data', (text: string) => {
    if (reminder || !/^Downloading/m.test(text)) return;
    console.error(
      `Downloading Electron, which is needed only once and may take up to ${DOWNLOAD_TIMEOUT_MS / 60_000} minutes. To do without it, press Ctrl+C and add --browser.`,
    );
    reminder = setInterval(
      () => console.error(`Still downloading, after ${Math.round((Date.now() - began) / 1000)} s.`),
      REMINDER_MS,
    );
  });
  const loaded = await loading.catch(() => undefined);
  clearInterval(reminder);
  return loaded?.stdout.split('\n').at(-1);
}

/** As on Ubuntu 24.04: only a program with a profile may make the user namespace that Electron's sandbox needs. */
function restrictsNamespaces(): boolean {
  try {
    return readFileSync(NAMESPACE_RESTRICTION, 'utf8').trim() === '1';
  } catch {
    return false;
  }
}

/** Chromium ends itself with a signal when it cannot have its sandbox. */
export function whyNotStarted(code: unknown, signal?: string | null, isRestricted = restrictsNamespaces()): string {
  if (!signal || !isRestricted) return `Electron did not start (${signal ?? code})`;
  const manual = join(packageRoot(), 'docs', 'commands.md');
  return `Electron did not start (${signal}), most likely since AppArmor forbids its sandbox. “Ubuntu” in ${manual} says how to allow it`;
}

/** Runs Juncture in Electron until it is closed. Where that cannot be, it gives the reason instead. */
export async function runDesktop(path: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display';
  let entry: string;
  try {
    entry = createRequire(import.meta.url).resolve('electron');
  } catch {
    return 'Electron is not installed';
  }
  const binary = await electronBinary(entry);
  if (!binary) return "Electron's binary could not be downloaded";
  const began = Date.now();
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const child = spawn(binary, [packageRoot(), ...(path ? [path] : [])], { stdio: 'inherit', env });
  const [code, signal] = await once(child, 'exit').catch((error: Error) => [error.message]);
  if (code !== 0 && Date.now() - began < STARTUP_MS) return whyNotStarted(code, signal);
  process.exitCode = code === 0 ? 0 : 1;
  return undefined;
}
