import { statSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import type { Statement } from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { makeBackup } from './backups.ts';
import { type Connection, checkIntegrity, connect, connectForWriting, inspect } from './database.ts';
import { MIGRATIONS } from './schema.ts';

export const PROJECT_EXTENSION = '.juncture';

const SETTLE_AFTER_MS = 2000;

/** An edit that was made to a state which another window or a job has since changed. */
export class Conflict extends Error {}

/** An open project file. The other files of this folder hold its queries. */
export class Project {
  readonly path: string;
  readonly name: string;
  readonly folder: string;
  readonly #db: Connection;
  readonly #inode: number;
  readonly #statements = new Map<string, Statement>();
  #settling: NodeJS.Timeout | undefined;

  private constructor(path: string, db: Connection) {
    this.path = path;
    this.name = basename(path, PROJECT_EXTENSION);
    this.folder = dirname(path);
    this.#db = db;
    this.#inode = statSync(path).ino;
  }

  /** Opens or creates the project. `checkNow: false` leaves `checkIntegrity` to the caller, before any write. */
  static open(path: string, { checkNow = true, migrations = MIGRATIONS } = {}): Project {
    const version = inspect(path, migrations);
    if (version > 0 && checkNow) checkIntegrity(path);
    if (version > 0 && version < migrations.length) makeBackup(path, `version-${version}`);
    return new Project(resolve(path), connectForWriting(path, migrations));
  }

  /** For a project that is known to be of the current version. */
  static openToRead(path: string): Project {
    return new Project(resolve(path), connect(path, true));
  }

  /** Whether the file that is open has been moved, replaced or deleted. */
  get isDisplaced(): boolean {
    return statSync(this.path, { throwIfNoEntry: false })?.ino !== this.#inode;
  }

  copyTo(path: string): void {
    this.sql('VACUUM INTO ?').run(path);
  }

  sql(text: string): Statement {
    const statement = this.#statements.get(text) ?? this.#db.prepare(text);
    this.#statements.set(text, statement);
    return statement;
  }

  /** Runs `work` on one consistent state of the project. */
  read<Result>(work: () => Result): Result {
    return this.#db.inTransaction ? work() : this.#db.transaction(work).deferred();
  }

  /** Runs `work` as one transaction, which is on disk when this returns. */
  write<Result>(work: () => Result): Result {
    if (this.#db.inTransaction) return work();
    // SQLite would go on writing to a file that no longer has a name, and the edits would be gone at exit.
    if (this.isDisplaced) {
      throw new Error(`${this.path} was moved, replaced or deleted while it was open. Put it back to go on saving.`);
    }
    const result = this.#db.transaction(work).immediate();
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#settle(), SETTLE_AFTER_MS).unref();
    return result;
  }

  /** Empties the log into the project file, so that a copy of that file has every edit, and one put in its place meets no old log. */
  #settle(): void {
    const patience = this.#db.pragma('busy_timeout', { simple: true });
    try {
      this.#db.pragma('busy_timeout = 0');
      this.#db.pragma('wal_checkpoint(TRUNCATE)');
    } catch {
      // The edits are safe in the log, and the next write reports a failing disk.
    } finally {
      this.#db.pragma(`busy_timeout = ${patience}`);
    }
  }

  /** A path as the project stores it: from the project's folder, with forward slashes. */
  stored(path: string): string {
    return relative(this.folder, path).split(sep).join('/');
  }

  located(stored: string): string {
    return resolve(this.folder, stored);
  }

  close(): void {
    clearTimeout(this.#settling);
    if (this.#db.open && this.#settling) this.#settle();
    this.#db.close();
  }
}

export function notFound(what: string): never {
  throw new InputError(`This project has no such ${what}.`);
}
