import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { codeOf, describeFault } from '../files/fault.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type Connection = Database.Database;

/** The project cannot be used as it is, but one of its backups may. */
export class DamagedProject extends InputError {
  readonly path: string;

  constructor(path: string, cause: string) {
    super(`${path} is damaged (${cause}). It has been left as it is. Restore one of its backups.`);
    this.path = path;
  }
}

export function connect(path: string, readonly: boolean): Connection {
  const db = new Database(path, { readonly, fileMustExist: readonly });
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

function startsLikeSqlite(path: string): boolean {
  const header = Buffer.alloc(15);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  return header.toString('latin1') === 'SQLite format 3';
}

/**
 * The format version of a project, found without writing to it; 0 for one that was begun and holds nothing.
 * Only Juncture's own tables are allowed, so a colleague's project cannot bring triggers or views along.
 */
export function inspect(path: string, migrations: readonly string[] = MIGRATIONS): number {
  if (!existsSync(path) || statSync(path).size === 0) return 0;
  if (!startsLikeSqlite(path)) throw new DamagedProject(path, 'it does not begin as a project does');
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

/** Opens the project for writing and brings it to the current version, all at once or not at all. */
export function connectForWriting(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  let db: Connection | undefined;
  try {
    const opened = connect(path, false);
    db = opened;
    db.pragma('journal_mode = WAL');
    // FULL makes a commit outlive a power cut too, not only a crash; macOS needs `fullfsync` for that.
    db.pragma('synchronous = FULL');
    db.pragma('fullfsync = ON');
    db.pragma('foreign_keys = ON');
    const version = (): number => opened.pragma('user_version', { simple: true }) as number;
    const migrate = db.transaction(() => {
      for (const sql of migrations.slice(version())) opened.exec(sql);
      opened.pragma(`application_id = ${APPLICATION_ID}`);
      opened.pragma(`user_version = ${migrations.length}`);
    });
    if (version() < migrations.length) migrate.immediate();
    return db;
  } catch (error) {
    db?.close();
    throw new InputError(describeFault(error, path), { cause: error });
  }
}
