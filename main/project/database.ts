import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { codeOf, describeFault } from '../files/fault.ts';
import { unpackedUrl } from '../files/package.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

/** Every thread must load the same copy: a second one would not know the first one's locks, and would delete the log. */
const Database: typeof Sqlite = createRequire(unpackedUrl(import.meta.url))('better-sqlite3');

export type Connection = Sqlite.Database;

const LEAST_PAGE_BYTES = 512;
/** How long a write waits for another program's. */
export const PATIENCE_MS = 5000;

/** The project cannot be used as it is, but one of its backups may. */
export class DamagedProject extends InputError {
  readonly path: string;

  constructor(path: string, cause: string) {
    super(`${path} is damaged (${cause}). It has been left as it is. Restore one of its backups.`);
    this.path = path;
  }
}

export function connect(path: string, readonly: boolean, fileMustExist = readonly): Connection {
  const db = new Database(path, { readonly, fileMustExist, timeout: PATIENCE_MS });
  db.pragma('trusted_schema = OFF');
  return db;
}

/** Runs `read` on a connection that cannot write. */
export function reading<Result>(path: string, read: (db: Connection) => Result): Result {
  let db: Connection | undefined;
  try {
    db = connect(path, true);
    return read(db);
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(codeOf(error))) throw new DamagedProject(path, (error as Error).message);
    throw error;
  } finally {
    db?.close();
  }
}

function schemaOf(db: Connection): string {
  const sql = db.prepare("SELECT sql FROM sqlite_schema WHERE substr(name, 1, 7) != 'sqlite_' ORDER BY name");
  return sql.pluck().all().join(';').replace(/\s+/g, '');
}

function expectedSchema(migrations: readonly string[]): string {
  const db = new Database(':memory:');
  for (const sql of migrations) db.exec(sql);
  const schema = schemaOf(db);
  db.close();
  return schema;
}

/**
 * The format version of a project, found without writing to it; 0 for one that was begun and holds nothing.
 * Only Juncture's own tables are allowed, so a colleague's project cannot bring triggers or views along.
 */
export function inspect(path: string, migrations: readonly string[] = MIGRATIONS): number {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  if (size === 0) return 0;
  // SQLite would take a file of one byte for an empty one, and write over it.
  if (size < LEAST_PAGE_BYTES) throw new DamagedProject(path, 'it does not begin as a project does');
  return reading(path, (db) => {
    const version = db.pragma('user_version', { simple: true }) as number;
    if (version === 0 && schemaOf(db) === '') return 0;
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
      throw new InputError(`${path} is a database of some other program, not a Juncture project.`);
    }
    if (version > migrations.length) {
      throw new InputError(
        `${path} was saved by a newer Juncture: its format is version ${version}, and this one reads up to ${migrations.length}. It has been left as it is. Update Juncture to open it.`,
      );
    }
    if (schemaOf(db) !== expectedSchema(migrations.slice(0, version))) {
      throw new DamagedProject(path, 'its tables are not those of a Juncture project');
    }
    return version;
  });
}

/** Reads every page, so it takes time in proportion to the project. */
export function checkIntegrity(path: string): void {
  const verdict = reading(path, (db) => db.pragma('quick_check(1)', { simple: true }) as string);
  if (verdict !== 'ok') throw new DamagedProject(path, verdict.split('\n').at(-1) ?? verdict);
}

export function copyDatabase(path: string, to: string): void {
  reading(path, (db) => db.prepare('VACUUM INTO ?').run(to));
}

export function makeDurable(db: Connection): void {
  // FULL makes a commit outlive a power cut too, not only a crash; macOS needs `fullfsync` for that.
  db.pragma('synchronous = FULL');
  db.pragma('fullfsync = ON');
  db.pragma('foreign_keys = ON');
}

export function withoutWaiting<Result>(db: Connection, work: () => Result): Result {
  db.pragma('busy_timeout = 0');
  try {
    return work();
  } finally {
    db.pragma(`busy_timeout = ${PATIENCE_MS}`);
  }
}

/** Empties the log into the project file without waiting for anyone, and says whether that could be done. */
export function checkpoint(db: Connection): boolean {
  try {
    return withoutWaiting(db, () => db.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0);
  } catch {
    // The edits are safe in the log, and the next write reports a failing disk.
    return false;
  }
}

/** Opens the project for writing and brings it to the current version, all at once or not at all. */
export function connectForWriting(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  let db: Connection | undefined;
  try {
    const opened = connect(path, false);
    db = opened;
    db.pragma('journal_mode = WAL');
    makeDurable(db);
    const version = (): number => opened.pragma('user_version', { simple: true }) as number;
    const migrate = db.transaction(() => {
      for (const sql of migrations.slice(version())) opened.exec(sql);
      opened.pragma(`application_id = ${APPLICATION_ID}`);
      opened.pragma(`user_version = ${migrations.length}`);
    });
    if (version() < migrations.length) {
      // A table can be made anew only while nothing checks the references to it.
      db.pragma('foreign_keys = OFF');
      migrate.immediate();
      db.pragma('foreign_keys = ON');
      checkpoint(db);
    }
    return db;
  } catch (error) {
    db?.close();
    throw new InputError(describeFault(error, path), { cause: error });
  }
}
