import { appendFileSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inspect } from 'node:util';
import { userFolder } from '../files/preferences.ts';

/** A longer log becomes the earlier one, and takes the place of the one before that. */
const MOST_BYTES = 2 ** 20;
/** A request that fails is sent again each second, and is not logged each time. */
const REPEAT_MS = 60_000;

export const logPath = (): string => join(userFolder(), 'juncture.log');

let last = { entry: '', atMs: 0 };

/** Adds to the log, unless it has just said the same. It never throws, since it is called when things have failed. */
export function log(source: string, what: unknown): void {
  const entry = `${source}: ${typeof what === 'string' ? what : inspect(what)}`;
  if (entry === last.entry && performance.now() - last.atMs < REPEAT_MS) return;
  last = { entry, atMs: performance.now() };
  const path = logPath();
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MOST_BYTES) renameSync(path, `${path}.earlier`);
    appendFileSync(path, `${new Date().toISOString()} ${entry.replaceAll('\n', '\n    ')}\n`);
  } catch {
    process.stderr.write(`${entry}\n`);
  }
}

/** The log as Help shows it. */
export function logText(): string {
  const head = `This log is the file ${logPath()}. It may name your files and quote labels, so read it before you pass it on.`;
  try {
    return `${head}\n\n${readFileSync(logPath(), 'utf8')}`;
  } catch {
    return `${head}\n\nNothing has been logged.`;
  }
}
