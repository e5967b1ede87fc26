import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { codeOf, describeFault } from '../files/fault.ts';
import { unpackedUrl } from '../files/package.ts';
import { isOnShare } from '../files/share.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

// The binding reads this as it loads. Only a file's address can choose how SQLite locks it.
process.env.SQLITE_USE_URI = '1';

/** Every thread must load the same copy: a second one would not know the first one's locks, and would delete the log. */
const Database: typeof Sqlite = createRequire(unpackedUrl(import.meta.url))('#sqlite');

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

/**
 * A share may be unable to map the index of the log into memory, or to keep it there. `unix-excl` holds that index within
 * the process instead, and locks every other process out. Windows has no such way, and its shares need none.
 */
const isForOneProcess = (path: string): boolean => process.platform !== 'win32' && isOnShare(path);

export function connect(path: string, readonly: boolean, fileMustExist = readonly): Connection {
  const isExclusive = isForOneProcess(path);
  const address = isExclusive ? `${pathToFileURL(path)}?vfs=unix-excl` : resolve(path);
  // `unix-excl` needs a file that is open for writing.
  const db = new Database(address, { readonly: readonly && !isExclusive, fileMustExist, timeout: PATIENCE_MS });
  db.pragma('trusted_schema = OFF');
  if (readonly) db.pragma('query_only = ON');
  return db;
}

/** The last connection to close empties the log and deletes it by its name, unless that connection cannot write. */
export function closeLeavingLog(db: Connection, path: string): void {
  let last: Connection | undefined;
  try {
    last = new Database(path, { readonly: true, timeout: 0 });
    last.pragma('user_version');
  } catch {
    // It has its lock even if the log makes no sense to it.
  }
  db.close();
  last?.close();
}

/** A connection to a snapshot. */
export function connectInMemory(bytes: Uint8Array): Connection {
  const db = new Database(bytes.length > 0 ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : ':memory:');
  db.pragma('trusted_schema = OFF');
  db.pragma('temp_store = MEMORY');
  return db;
}

/** Runs `read` on a connection of its own, by default one to the file that cannot write. */
function reading<Result>(
  path: string,
  read: (db: Connection) => Result,
  open = (): Connection => connect(path, true),
): Result {
  let db: Connection | undefined;
  try {
    db = open();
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

/** Only Juncture's own tables are allowed, so a colleague's project cannot bring triggers or views along. */
function versionOf(db: Connection, path: string, migrations: readonly string[]): number {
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
}

/** SQLite would take a file of one byte for an empty one, and write over it. */
function checkSize(path: string, size: number): void {
  if (size > 0 && size < LEAST_PAGE_BYTES) throw new DamagedProject(path, 'it does not begin as a project does');
}

/** The format version of a project, found without changing it; 0 for one that was begun and holds nothing. */
export function inspect(path: string, migrations: readonly string[] = MIGRATIONS): number {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  checkSize(path, size);
  return size === 0 ? 0 : reading(path, (db) => versionOf(db, path, migrations));
}

function checkPages(db: Connection, path: string): void {
  const verdict = db.pragma('quick_check(1)', { simple: true }) as string;
  if (verdict !== 'ok') throw new DamagedProject(path, verdict.split('\n').at(-1) ?? verdict);
}

/** Reads every page, so it takes time in proportion to the project. */
export function checkIntegrity(path: string): void {
  reading(path, (db) => checkPages(db, path));
}

/** The snapshot of the project at `path`, checked and brought to the current version, in memory that threads can share. */
export function currentSnapshot(path: string, snapshot: Buffer): Uint8Array {
  checkSize(path, snapshot.length);
  const updated = (db: Connection): Buffer => {
    const version = versionOf(db, path, MIGRATIONS);
    checkPages(db, path);
    if (version === MIGRATIONS.length) return snapshot;
    migrate(db, MIGRATIONS);
    return db.serialize();
  };
  const bytes = reading(path, updated, () => connectInMemory(snapshot));
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

export function copyDatabase(path: string, to: string): void {
  reading(path, (db) => {
    db.pragma('query_only = OFF');
    db.prepare('VACUUM INTO ?').run(resolve(to));
  });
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

/** Brings a project to the current version, all at once or not at all. */
function migrate(db: Connection, migrations: readonly string[]): void {
  // A table can be made anew only while nothing checks the references to it.
  db.pragma('foreign_keys = OFF');
  db.transaction(() => {
    for (const sql of migrations.slice(db.pragma('user_version', { simple: true }) as number)) db.exec(sql);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
  db.pragma('foreign_keys = ON');
}

/** Opens the project for writing, in the current version. */
export function connectForWriting(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  let db: Connection | undefined;
  try {
    db = connect(path, false);
    db.pragma('journal_mode = WAL');
    makeDurable(db);
    if ((db.pragma('user_version', { simple: true }) as number) < migrations.length) {
      migrate(db, migrations);
      checkpoint(db);
    }
    return db;
  } catch (error) {
    db?.close();
    throw new InputError(describeFault(error, path), { cause: error });
  }
}
