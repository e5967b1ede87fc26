import { closeSync, openSync, renameSync, rmSync } from 'node:fs';
import { codeOf } from './fault.ts';

// Windows lets no one rename, replace or remove a file that another program has open. A virus scanner, an indexer or a
// sync client opens each new file for a moment.

/** Two and a half seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];

function mayBeHeld(error: unknown): boolean {
  return ['EBUSY', ...(process.platform === 'win32' ? ['EPERM', 'EACCES'] : [])].includes(codeOf(error));
}

function patiently(work: () => void): void {
  for (const pauseMs of PAUSES_MS) {
    try {
      work();
      return;
    } catch (error) {
      if (!mayBeHeld(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  work();
}

/** The code with which a file refuses to be opened for writing; blank if it does not. For Windows only: elsewhere, closing drops locks. */
export function refusalToWrite(path: string): string {
  try {
    closeSync(openSync(path, 'r+'));
    return '';
  } catch (error) {
    return codeOf(error);
  }
}

export function renameFile(from: string, to: string): void {
  try {
    patiently(() => renameSync(from, to));
  } catch (error) {
    // Windows denies access alike to a target that is open and to one that is not ours to change. Opening it tells which.
    const isOpen = process.platform === 'win32' && mayBeHeld(error) && refusalToWrite(to) === 'EBUSY';
    throw isOpen ? Object.assign(error as Error, { code: 'EBUSY', path: to }) : error;
  }
}

/** It need not exist. */
export function removeFile(path: string): void {
  patiently(() => rmSync(path, { force: true }));
}
