import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { partialIn } from '../files/partials.ts';
import { removeFile, renameFile } from '../files/patiently.ts';
import { backupFolder, listBackups, makeBackup, stamp } from './backups.ts';
import { Claim } from './claim.ts';
import { checkIntegrity, connectForWriting, DamagedProject, inspect } from './database.ts';
import { READ_SEAL, RENEW_SEAL } from './seal.ts';

const SUFFIXES = ['', '-wal', '-shm'];

function isDamaged(projectPath: string): boolean {
  try {
    if (inspect(projectPath) > 0) checkIntegrity(projectPath);
    return false;
  } catch (error) {
    if (error instanceof DamagedProject) return true;
    throw error;
  }
}

/** One transaction backs the project up and replaces its rows, so no one's edit can fall between the two. */
function replaceRows(projectPath: string, source: string): void {
  const db = connectForWriting(projectPath);
  const values = (sql: string): unknown[] => db.prepare(sql).pluck().all();
  try {
    db.pragma('foreign_keys = OFF');
    db.prepare('ATTACH ? AS source').run(source);
    db.transaction(() => {
      makeBackup(projectPath, 'before-restore');
      const [revision] = values(
        'SELECT max(revision) FROM (SELECT revision FROM main.recordings UNION ALL SELECT revision FROM source.recordings)',
      );
      const own = values(
        "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' AND name != 'seal'",
      );
      for (const table of own)
        db.exec(`DELETE FROM main.${table}; INSERT INTO main.${table} SELECT * FROM source.${table}`);
      // Every window reloads every recording.
      db.prepare('UPDATE main.recordings SET revision = ? + 1').run(revision);
      db.prepare(RENEW_SEAL).run(values(READ_SEAL)[0], 1);
    }).immediate();
  } finally {
    db.close();
  }
}

/** Puts a backup in the project's place. What was there is kept: as a backup if it is intact, else beside it. */
export function restoreBackup(projectPath: string, name: string): void {
  if (!listBackups(projectPath).some((backup) => backup.name === name)) {
    throw new InputError(`${projectPath} has no backup named ${name}.`);
  }
  const backup = join(backupFolder(projectPath), name);
  const claim = new Claim(projectPath);
  const migrated = partialIn(backupFolder(projectPath));
  try {
    inspect(backup);
    checkIntegrity(backup);
    copyFileSync(backup, migrated);
    connectForWriting(migrated).close();
    if (!isDamaged(projectPath)) {
      replaceRows(projectPath, migrated);
      return;
    }
    const aside = `${projectPath}-damaged-${stamp(new Date())}`;
    for (const suffix of SUFFIXES)
      if (existsSync(projectPath + suffix)) renameFile(projectPath + suffix, aside + suffix);
    renameFile(migrated, projectPath);
  } finally {
    claim.release();
    for (const suffix of SUFFIXES) removeFile(migrated + suffix);
  }
}
