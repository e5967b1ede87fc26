import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { checkIntegrity, connect, copyDatabase, DamagedProject, inspect } from './database.ts';

const NEWEST_KEPT = 6;
const DAYS_KEPT = 10;
const NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)-(\d\d)-(\d\d)-(\d{3})(?:-([a-z\d-]+))?\.backup$/;

export interface Backup {
  name: string;
  /** ISO 8601. */
  made: string;
  /** Set on a backup made before a migration or a restore. Rotation spares those. */
  reason: string | null;
  bytes: number;
}

function folderOf(projectPath: string): string {
  return `${projectPath}-backups`;
}

function stamp(date: Date): string {
  return date.toISOString().slice(0, -1).replace(/[:.]/g, '-');
}

/** Newest first. */
export function listBackups(projectPath: string): Backup[] {
  const folder = folderOf(projectPath);
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .sort()
    .reverse()
    .flatMap((name) => {
      const [, day, hours, minutes, seconds, ms, reason] = NAME.exec(name) ?? [];
      const bytes = day && statSync(join(folder, name), { throwIfNoEntry: false })?.size;
      return bytes
        ? [{ name, made: `${day}T${hours}:${minutes}:${seconds}.${ms}Z`, reason: reason ?? null, bytes }]
        : [];
    });
}

/** Keeps the newest few, and the last of each of the latest days of work. */
function rotate(projectPath: string): void {
  const routine = listBackups(projectPath).filter((backup) => backup.reason === null);
  const days = Object.values(Object.groupBy(routine, (backup) => backup.made.slice(0, 10)));
  const kept = new Set([...routine.slice(0, NEWEST_KEPT), ...days.slice(0, DAYS_KEPT).map((day) => day?.[0])]);
  for (const backup of routine)
    if (!kept.has(backup)) rmSync(join(folderOf(projectPath), backup.name), { force: true });
}

/** Copying reads every row, so a damaged project throws here and never rotates an intact backup away. */
export function makeBackup(
  projectPath: string,
  reason?: string,
  now: Date = new Date(),
  copy = (to: string): void => copyDatabase(projectPath, to),
): void {
  const folder = folderOf(projectPath);
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    const modified = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (name.includes('.partial') && Date.now() - modified > 600_000) rmSync(join(folder, name), { force: true });
  }
  const path = join(folder, `${stamp(now)}${reason ? `-${reason}` : ''}.backup`);
  try {
    copy(`${path}.partial`);
    renameSync(`${path}.partial`, path);
  } finally {
    rmSync(`${path}.partial`, { force: true });
  }
  rotate(projectPath);
}

/** Puts a backup in the project's place. What was there is kept: as a backup if it is intact, else beside it. */
export async function restoreBackup(projectPath: string, name: string): Promise<void> {
  if (!listBackups(projectPath).some((backup) => backup.name === name)) {
    throw new InputError(`${projectPath} has no backup named ${name}.`);
  }
  const backup = join(folderOf(projectPath), name);
  inspect(backup);
  checkIntegrity(backup);
  try {
    if (inspect(projectPath) > 0) {
      checkIntegrity(projectPath);
      makeBackup(projectPath, 'before-restore');
    }
  } catch (error) {
    if (!(error instanceof DamagedProject)) throw error;
    const aside = `${projectPath}-damaged-${stamp(new Date())}`;
    for (const suffix of ['', '-wal', '-shm']) {
      if (existsSync(projectPath + suffix)) renameSync(projectPath + suffix, aside + suffix);
    }
    copyFileSync(backup, projectPath);
    return;
  }
  // Through SQLite, so that another process that has the project open sees one clean change.
  const source = connect(backup, true);
  await source.backup(projectPath).finally(() => source.close());
}
