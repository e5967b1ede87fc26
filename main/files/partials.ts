import { randomBytes } from 'node:crypto';
import { appendFileSync, lstatSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf } from './fault.ts';

/** No write takes this long, so an older partial file was left by a crash, whoever began it. */
const ABANDONED_MS = 600_000;
const PARTIAL = /^\.juncture-[\da-f]+\.partial|\.backup\.partial/;
const JOURNAL = /^juncture-(\d+)-([\da-f]+)\.writing$/;

/** Of this thread. Its journal lists the folders that it writes in, for whoever has to clear up after a kill. */
const writer: string = randomBytes(6).toString('hex');
const folders = new Set<string>();
let journal: number | undefined;
let begun = 0;

/** Clearing up is never a reason to fail. */
function attempt(work: () => void): void {
  try {
    work();
  } catch {}
}

function removeFrom(folder: string, isLeft: (name: string) => boolean): void {
  for (const name of readdirSync(folder))
    attempt(() => PARTIAL.test(name) && isLeft(name) && rmSync(join(folder, name)));
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

function clearAfter(journalName: string): void {
  const [, pid, deadWriter] = JOURNAL.exec(journalName) ?? [];
  const path = join(tmpdir(), journalName);
  if (!pid || isAlive(Number(pid)) || lstatSync(path).uid !== (process.getuid?.() ?? 0)) return;
  for (const folder of readFileSync(path, 'utf8').split('\0'))
    attempt(() => removeFrom(folder, (name) => name.startsWith(`.juncture-${deadWriter}`)));
  rmSync(path);
}

/** Removes the partial files of every Juncture that was killed on this machine. */
export function clearPartials(): void {
  attempt(() => {
    for (const name of readdirSync(tmpdir())) attempt(() => clearAfter(name));
  });
}

function openJournal(): number {
  clearPartials();
  const path = join(tmpdir(), `juncture-${process.pid}-${writer}.writing`);
  const file = openSync(path, 'ax', 0o600);
  process.once('exit', () => attempt(() => rmSync(path)));
  return file;
}

/** A path in an existing folder, to write a file at before it is renamed. It is hidden, so never taken for a result. */
export function partialIn(given: string): string {
  const folder = resolve(given);
  if (!folders.has(folder)) {
    folders.add(folder);
    attempt(() => {
      journal ??= openJournal();
      appendFileSync(journal, `${folder}\0`);
    });
    attempt(() => removeFrom(folder, (name) => Date.now() - lstatSync(join(folder, name)).mtimeMs > ABANDONED_MS));
  }
  return join(folder, `.juncture-${writer}${(begun++).toString(16)}.partial`);
}
