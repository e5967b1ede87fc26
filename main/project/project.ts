import { realpathSync, statSync, truncateSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import type { Statement } from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { PROJECT_EXTENSION } from '../files/file-source.ts';
import { removeFile } from '../files/patiently.ts';
import { isOnShare } from '../files/share.ts';
import { makeBackup } from './backups.ts';
import { Claim, isClaimed } from './claim.ts';
import {
  type Connection,
  checkIntegrity,
  checkpoint,
  closeLeavingLog,
  connect,
  connectForWriting,
  connectInMemory,
  currentSnapshot,
  inspect,
  makeDurable,
  withoutWaiting,
} from './database.ts';
import { checkWritable, whyReadOnly } from './read-only.ts';
import { MIGRATIONS } from './schema.ts';
import { READ_SEAL, RENEW_SEAL, Seal } from './seal.ts';
import { snapshotOf } from './snapshot.ts';

/** The file of an open project, for a worker to join it. */
export interface ProjectFile {
  path: string;
  inode: number | undefined;
  /** The file of the claim under which it is written, and the inode of its log. */
  writing?: { claim: string; logInode: number | undefined };
  /** Set where the project is read from memory, and cannot be changed. */
  readOnly?: { reason: string; snapshot: Uint8Array };
}

/**
 * What another did to an open project: moved or deleted it, took over our claim, renamed a file over it, wrote over it,
 * or deleted its log.
 */
export type Displacement = 'gone' | 'taken' | 'replaced' | 'overwritten' | 'unlogged';

const inodeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.ino;

function displaced(path: string): Error {
  return new Error(`${path} was moved, replaced or deleted while it was open. Put it back to go on saving.`);
}

/** A connection to a project file. The other files of this folder hold its queries. */
export class Project {
  readonly path: string;
  readonly name: string;
  readonly folder: string;
  readonly file: ProjectFile;
  readonly #db: Connection;
  /** Through any link, since that is where SQLite keeps its log. */
  readonly #realPath: string;
  readonly #statements = new Map<string, Statement>();
  /** These two are set on the connection that opened the project, and not on those that joined it. */
  #claim: Claim | undefined;
  #seal: Seal | undefined;
  #onCommit: (() => void) | undefined;
  /** Of the transaction that is open. */
  #incidentalRows = 0;

  private constructor(
    path: string,
    db: Connection,
    { readOnly, writing }: Pick<ProjectFile, 'readOnly' | 'writing'> = {},
  ) {
    this.path = path;
    this.name = basename(path, PROJECT_EXTENSION);
    this.folder = dirname(path);
    this.file = { path, inode: inodeOf(path), readOnly, writing };
    this.#db = db;
    this.#realPath = readOnly ? path : realpathSync(path);
  }

  /** Opens or creates the project, on the main thread. `checkNow: false` leaves `checkIntegrity` to the caller, before any write. */
  static open(path: string, { checkNow = true, migrations = MIGRATIONS } = {}): Project {
    checkWritable(path);
    const claim = new Claim(resolve(path));
    try {
      const version = inspect(path, migrations);
      if (version > 0 && checkNow) checkIntegrity(path);
      if (version > 0 && version < migrations.length) makeBackup(path, `version-${version}`);
      const project = new Project(resolve(path), connectForWriting(path, migrations));
      project.#claim = claim;
      project.#seal = new Seal(project.#db, path, project.#logPath);
      project.file.writing = { claim: claim.path, logInode: inodeOf(project.#logPath) };
      return project;
    } catch (error) {
      claim.release();
      throw error;
    }
  }

  /** The project as it is now, in any version, on any disk, whoever has it open. Nothing is written. */
  static openToRead(path: string, reason = `${path} is open only to be read.`): Project {
    const snapshot = currentSnapshot(path, snapshotOf(path));
    return new Project(resolve(path), connectInMemory(snapshot), { readOnly: { reason, snapshot } });
  }

  /** Opens the project for writing if that is possible and safe, and otherwise to be read. */
  static openAsAble(path: string, options?: { checkNow: boolean }): Project {
    try {
      return Project.open(path, options);
    } catch (error) {
      const reason = whyReadOnly(path, error);
      if (reason === undefined) throw error;
      return Project.openToRead(path, reason);
    }
  }

  /** A worker's own connection to a project that is open. It never meets the open one's log with another file. */
  static join({ path, inode, readOnly, writing }: ProjectFile): Project {
    if (readOnly) return new Project(path, connectInMemory(readOnly.snapshot), { readOnly });
    if (inodeOf(path) !== inode) throw displaced(path);
    const project = new Project(path, connect(path, false, true), { writing });
    try {
      // The file is open by now, so while the claim stands it is not the copy of a machine that has taken over.
      project.checkInPlace();
      makeDurable(project.#db);
      project.#db.pragma('wal_autocheckpoint = 0');
      return project;
    } catch (error) {
      project.close();
      throw error;
    }
  }

  get #logPath(): string {
    return `${this.#realPath}-wal`;
  }

  get logBytes(): number {
    return statSync(this.#logPath, { throwIfNoEntry: false })?.size ?? 0;
  }

  get hasLostClaim(): boolean {
    const { writing } = this.file;
    return writing !== undefined && !(this.#claim?.isHeld ?? isClaimed(writing.claim));
  }

  /** A share's client may go on giving the old inode for a name, so there only the claim shows that the log is still ours. */
  get #hasOwnLog(): boolean {
    return inodeOf(this.#logPath) === this.file.writing?.logInode && !(this.hasLostClaim && isOnShare(this.path));
  }

  get displacement(): Displacement | undefined {
    if (this.readOnly) return undefined;
    const inode = inodeOf(this.path);
    if (inode !== this.file.inode) return inode === undefined ? 'gone' : 'replaced';
    if (this.hasLostClaim) return 'taken';
    if (this.#seal?.isBroken) return 'overwritten';
    return this.#hasOwnLog ? undefined : 'unlogged';
  }

  /** SQLite would go on writing to a file that is no longer the project, and the edits would be lost. */
  checkInPlace(): void {
    const { displacement } = this;
    // No `InputError`: the window sends the request again, and that opens the project anew.
    if (displacement === 'taken') throw new Error(`${this.path} has been opened elsewhere in the meantime.`);
    if (displacement === 'unlogged') throw new Error(`The log of ${this.path} was deleted while it was open.`);
    if (displacement) throw displaced(this.path);
  }

  /** Why the project cannot be changed, if it cannot. */
  get readOnly(): string | undefined {
    return this.file.readOnly?.reason;
  }

  checkEditable(): void {
    if (this.readOnly) throw new InputError(this.readOnly);
  }

  /** Leaves checkpoints to the caller, who is told of each commit. */
  watchCommits(onCommit: () => void): void {
    this.#db.pragma('wal_autocheckpoint = 0');
    this.#onCommit = onCommit;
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

  /**
   * Runs `work` as one transaction, which is on disk when this returns. An `incidental` change, such as where the
   * view was, is no reason for a backup.
   */
  write<Result>(work: () => Result, { incidental = false } = {}): Result {
    const value = (sql: string): unknown => this.sql(sql).pluck().get();
    const changedRows = (): number => value('SELECT total_changes()') as number;
    const counted = (): Result => {
      if (!incidental) return work();
      const rows = changedRows();
      const result = work();
      this.#incidentalRows += changedRows() - rows;
      return result;
    };
    if (this.#db.inTransaction) return counted();
    this.checkEditable();
    this.checkInPlace();
    let token: string | undefined;
    const sealed = (): Result => {
      const [previous, before] = [value(READ_SEAL), changedRows()];
      this.#incidentalRows = 0;
      const result = counted();
      const rows = changedRows() - before;
      if (rows === 0) return result;
      this.sql(RENEW_SEAL).run(previous, Number(rows > this.#incidentalRows));
      token = value(READ_SEAL) as string;
      return result;
    };
    const result = this.#db.transaction(sealed).immediate();
    if (token !== undefined) {
      this.#seal?.committed(token);
      this.#onCommit?.();
      // Whoever took over during the commit may not have it.
      if (this.hasLostClaim) this.checkInPlace();
    }
    return result;
  }

  /** The same, but it throws SQLITE_BUSY at once where `write` would wait for another writer. */
  writeWithoutWaiting<Result>(work: () => Result): Result {
    return withoutWaiting(this.#db, () => this.write(work));
  }

  /** How many commits have changed what a backup should hold. */
  get changeCount(): number {
    return this.sql('SELECT changes FROM seal').pluck().get() as number;
  }

  /** Empties the log into the project file, so that a copy of that file has every edit. False if a reader was in the way. */
  checkpoint(): boolean {
    this.checkInPlace();
    const isDone = checkpoint(this.#db);
    this.checkInPlace();
    return isDone;
  }

  /** A path as the project stores it: from the project's folder, with forward slashes. */
  stored(path: string): string {
    return relative(this.folder, path).split(sep).join('/');
  }

  located(stored: string): string {
    return resolve(this.folder, stored);
  }

  /**
   * If the project's path now holds other content, our log goes too, since SQLite would apply it to that. A log that
   * may be another's is never touched. One that was deleted is still open, and is emptied into the project.
   */
  close(): void {
    if (!this.#db.open) return;
    const displacement = this.#seal && this.displacement;
    const isStale = displacement === 'replaced' || displacement === 'overwritten';
    const hasOwnLog = isStale && this.#hasOwnLog;
    // Closing makes a checkpoint, so this comes first.
    if (displacement === 'overwritten' && hasOwnLog) truncateSync(this.#logPath);
    else if (displacement === 'overwritten' || (this.hasLostClaim && !hasOwnLog)) closeLeavingLog(this.#db, this.path);
    else if (this.#seal && !isStale) checkpoint(this.#db);
    this.#db.close();
    this.#seal?.release();
    if (hasOwnLog) for (const suffix of ['-wal', '-shm']) removeFile(this.#realPath + suffix);
    this.#claim?.release();
  }
}

export function notFound(what: string): never {
  throw new InputError(`This project has no such ${what}.`);
}
