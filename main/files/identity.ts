import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filesOfAudio } from './audio-path.ts';
import { openFile } from './file-source.ts';
import { realPath } from './real-path.ts';

const QUIET_MS = 250;
const PROBES = 8;
const PROBE_BYTES = 16384;
const PIECE_BYTES = 2 ** 20;
/** No annotation is this large, so a larger file is told by its beginning and its size. */
const MOST_HASHED_BYTES = 2 ** 28;

export function hashOf(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** The hash of a file's content; undefined where there is no file. */
export function hashOfFile(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const file = openFile(path);
  try {
    return file.size > MOST_HASHED_BYTES ? fingerprintOf(path) : hashOf(file.read(0, file.size));
  } finally {
    file.close();
  }
}

/** Tells one recording from another by its size and by stretches spread over it, at a cost that does not grow. */
export function fingerprintOf(audioPath: string): string {
  const paths = filesOfAudio(audioPath);
  if (paths.length > 1) return hashOf(paths.map(fingerprintOf).join()).slice(0, 32);
  const file = openFile(paths[0]);
  try {
    const hash = createHash('sha256').update(String(file.size));
    const stride = Math.max(PROBE_BYTES, Math.floor(file.size / PROBES));
    for (let offset = 0; offset < file.size; offset += stride) hash.update(file.read(offset, PROBE_BYTES));
    return hash.digest('hex').slice(0, 32);
  } finally {
    file.close();
  }
}

export function isFingerprintedWhole(size: number): boolean {
  return size <= PROBES * PROBE_BYTES;
}

/** The hash of all of a recording, read by pieces. */
export function digestOf(audioPath: string): string {
  const hash = createHash('sha256');
  for (const path of filesOfAudio(audioPath)) {
    const file = openFile(path);
    try {
      for (let offset = 0; offset < file.size; offset += PIECE_BYTES) hash.update(file.read(offset, PIECE_BYTES));
    } finally {
      file.close();
    }
  }
  return hash.digest('hex').slice(0, 32);
}

export interface FileStamp {
  size: number;
  modified: number;
}

/** Of a take, it is the size of all its files and their mean date, which moves if any of theirs does. */
export function stampOf(path: string): FileStamp | undefined {
  try {
    const all = filesOfAudio(path).map((file) => statSync(file));
    const sum = (field: 'size' | 'mtimeMs'): number => all.reduce((total, stats) => total + stats[field], 0);
    return all.every((stats) => stats.isFile())
      ? { size: sum('size'), modified: sum('mtimeMs') / all.length }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Waits until a file that another program is writing has content and has stopped changing, or for ten seconds. */
export async function untilWritten(path: string): Promise<void> {
  for (let looks = 0, before = stampOf(path); looks < 10_000 / QUIET_MS; looks++) {
    await sleep(QUIET_MS);
    const now = stampOf(path);
    if (now?.size !== 0 && now?.size === before?.size && now?.modified === before?.modified) return;
    before = now;
  }
}

/** Whether `path` is `root` or lies below it, once links are followed. False where either does not exist. */
export function isWithin(root: string, path: string): boolean {
  try {
    const way = relative(realPath(root), realPath(path));
    return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
  } catch {
    return false;
  }
}
