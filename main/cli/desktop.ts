import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { hasDisplay } from '../browser/launch.ts';
import { packageRoot } from '../files/package.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** An Electron that fails sooner than this never got as far as a window. */
const STARTUP_MS = 10_000;

/** Loading Electron's package downloads its binary if need be, so that is left to a process whose noise we can drop. */
async function electronBinary(entry: string): Promise<string | undefined> {
  const script = 'process.stdout.write("\\n" + require(process.argv[1]))';
  return promisify(execFile)(process.execPath, ['-e', script, entry], { timeout: DOWNLOAD_TIMEOUT_MS }).then(
    ({ stdout }) => stdout.split('\n').at(-1),
    () => undefined,
  );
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
  if (code !== 0 && Date.now() - began < STARTUP_MS) return `Electron did not start (${signal ?? code})`;
  process.exitCode = code === 0 ? 0 : 1;
  return undefined;
}
