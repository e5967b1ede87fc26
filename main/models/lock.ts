// One process at a time brings or removes a model. It holds a file that names it, and renews that while it works.
import { mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../files/fault.ts';
import { isAlive } from '../files/partials.ts';
import { removeFile } from '../files/patiently.ts';

const RENEW_MS = 3000;
const SILENCE_MS = 60_000;
const LOOK_MS = 200;

function isAbandoned(path: string): boolean {
  try {
    const [host, pid] = readFileSync(path, 'utf8').split('\n');
    return (host === hostname() && !isAlive(Number(pid))) || Date.now() - statSync(path).mtimeMs > SILENCE_MS;
  } catch {
    return false;
  }
}

function take(path: string): boolean {
  mkdirSync(dirname(path), { recursive: true });
  if (isAbandoned(path)) removeFile(path);
  try {
    writeFileSync(path, `${hostname()}\n${process.pid}`, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    // A full disk takes the file, but not its text. An empty lock holds too, and a model can then still be removed.
    if (codeOf(error) === 'ENOSPC' && statSync(path, { throwIfNoEntry: false })) return true;
    throw error;
  }
}

function renew(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // Whoever takes over checks each file against its hash.
  }
}

/** Does `work` once no other holds the lock at `path`. `onWait` is called for as long as one does, and may throw. */
export async function withLock<Result>(
  path: string,
  { signal, onWait }: { signal?: AbortSignal; onWait?(): void },
  work: () => Promise<Result>,
): Promise<Result> {
  while (!take(path)) {
    onWait?.();
    await sleep(LOOK_MS, undefined, { signal });
  }
  const timer = setInterval(() => renew(path), RENEW_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    removeFile(path);
  }
}
