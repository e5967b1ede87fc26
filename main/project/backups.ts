import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { partialIn } from '../files/partials.ts';
import { removeFile, renameFile } from '../files/patiently.ts';
import { copyDatabase } from './database.ts';

const KEPT = { routine: { newest: 6, days: 10 }, forReason: { newest: 4, days: 3 } };
const NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)-(\d\d)-(\d\d)-(\d{3})(?:-([a-z\d-]+))?\.backup$/;

export interface Backup {
  name: string;
  /** ISO 8601. */
  made: string;
  /** Set on a backup made before a migration, a restore or a replacement. */
  reason: string | null;
  bytes: number;
}

export function backupFolder(projectPath: string): string {
  return `${projectPath}-backups`;
}

export function stamp(date: Date): string {
  return date.toISOString().slice(0, -1).replace(/[:.]/g, '-');
}

/** Newest first. */
export function listBackups(projectPath: string): Backup[] {
  const folder = backupFolder(projectPath);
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

/**
 * Keeps the newest few, and the last of each of the latest days of work. Those made for a reason rotate among their
 * like, and keep the first of a day: it holds the work from before the user began to try out backups.
 */
function rotate(projectPath: string): void {
  for (const [reason, backups] of Map.groupBy(listBackups(projectPath), (backup) => backup.reason)) {
    const { newest, days } = reason === null ? KEPT.routine : KEPT.forReason;
    const byDay = [...Map.groupBy(backups, (backup) => backup.made.slice(0, 10)).values()].slice(0, days);
    const kept = new Set([...backups.slice(0, newest), ...byDay.map((day) => day.at(reason === null ? 0 : -1))]);
    for (const backup of backups) if (!kept.has(backup)) removeFile(join(backupFolder(projectPath), backup.name));
  }
}

/** Copying reads every row, so a damaged project throws here and never rotates an intact backup away. */
export function makeBackup(
  projectPath: string,
  reason?: string,
  now: Date = new Date(),
  copy = (to: string): void => copyDatabase(projectPath, to),
): void {
  const folder = backupFolder(projectPath);
  mkdirSync(folder, { recursive: true });
  const partial = partialIn(folder);
  try {
    copy(partial);
    renameFile(partial, join(folder, `${stamp(now)}${reason ? `-${reason}` : ''}.backup`));
  } finally {
    removeFile(partial);
  }
  rotate(projectPath);
}

/** Keeps the latest backup from rotating away, where the project itself can no longer be copied. */
export function keepLatestBackup(projectPath: string, reason: string): void {
  const latest = listBackups(projectPath).find((backup) => backup.reason === null);
  if (!latest) return;
  const path = join(backupFolder(projectPath), latest.name);
  renameFile(path, path.replace(/\.backup$/, `-${reason}.backup`));
}
