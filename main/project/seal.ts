import { readSync } from 'node:fs';
import { codeOf } from '../files/fault.ts';
import type { Connection } from './database.ts';
import { type Descriptor, holdDescriptor } from './descriptor.ts';

/** Bytes 18 and 19 of an SQLite file that has a write-ahead log. A backup has none. */
const WAL_FORMAT = 0x0202;

/** Every commit puts a new random token in table `seal`, beside the one before it. */
export const RENEW_SEAL = 'UPDATE seal SET previous = ?, token = lower(hex(randomblob(16))), changes = changes + ?';
export const READ_SEAL = 'SELECT token FROM seal';

const isEmpty = (file: Descriptor): boolean => readSync(file.number, Buffer.alloc(1), 0, 1, 0) === 0;

function includes(file: Descriptor, token: string): boolean {
  const part = Buffer.alloc(2 ** 20);
  for (let at = 0; ; at += part.length - token.length) {
    const length = readSync(file.number, part, 0, part.length, at);
    if (part.subarray(0, length).includes(token)) return true;
    if (length < part.length) return false;
  }
}

/**
 * Notices when another program writes over the project file, which SQLite cannot. All that rightly reaches the file
 * comes through the log, so the token in the file itself must be one that the log had.
 */
export class Seal {
  readonly #db: Connection;
  /** The log that the connection has open, even if its name has been deleted. */
  readonly #log: Descriptor;
  readonly #descriptor: Descriptor;
  readonly #pageBytes: number;
  #page = 0;
  #dataVersion: unknown;
  /** The token last seen in the file, then those that are known to have been committed since. */
  #tokens: string[] = [];
  #isBroken = false;

  constructor(db: Connection, path: string, logPath: string) {
    this.#db = db;
    this.#pageBytes = db.pragma('page_size', { simple: true }) as number;
    this.#descriptor = holdDescriptor(path);
    this.#log = holdDescriptor(logPath);
    db.transaction(() => this.#catchUp()).deferred();
  }

  /** Notes a commit that this connection has just made. */
  committed(token: string): void {
    this.#tokens.push(token);
  }

  /** Once broken, it stays so. */
  get isBroken(): boolean {
    // Another process may empty the log between the readings of one look, so a second has to agree.
    this.#isBroken ||= !this.#looksWhole() && !this.#looksWhole();
    return this.#isBroken;
  }

  #looksWhole(): boolean {
    const look = (): boolean => {
      this.#catchUp();
      const token = this.#tokenInFile();
      const index = this.#tokens.indexOf(token);
      // The file may lag behind the commits only while the log holds them.
      if (index >= 0 && this.#tokens.slice(index).some((later) => later !== token) && isEmpty(this.#log)) return false;
      if (index >= 0) this.#tokens.splice(0, index);
      else if (token !== '' && includes(this.#log, token)) this.#tokens[0] = token;
      else return false;
      return true;
    };
    try {
      return this.#db.inTransaction ? look() : this.#db.transaction(look).deferred();
    } catch (error) {
      if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(codeOf(error))) return this.#tokenInFile() === this.#tokens[0];
      throw error;
    }
  }

  /** Takes in the latest commit of other connections, if there has been one. */
  #catchUp(): void {
    const value = (sql: string): unknown => this.#db.prepare(sql).pluck().get();
    const dataVersion = value('PRAGMA data_version');
    if (dataVersion === this.#dataVersion) return;
    const page = value("SELECT rootpage FROM sqlite_schema WHERE name = 'seal'") as number;
    // At the start, and after a VACUUM has moved the table, whatever the file has there is the point of departure.
    if (page !== this.#page) {
      this.#page = page;
      this.#tokens = [this.#tokenInFile()];
    }
    this.#tokens.push(value(READ_SEAL) as string);
    this.#dataVersion = dataVersion;
  }

  /** Read past SQLite, from the one cell of the table's page. Empty where the file has no such thing. */
  #tokenInFile(): string {
    const [header, page] = [Buffer.alloc(20), Buffer.alloc(this.#pageBytes)];
    readSync(this.#descriptor.number, header, 0, header.length, 0);
    readSync(this.#descriptor.number, page, 0, page.length, (this.#page - 1) * page.length);
    if (header.readUInt16BE(18) !== WAL_FORMAT) return '';
    return /[\da-f]{32}/.exec(page.toString('latin1', page.readUInt16BE(8)))?.[0] ?? '';
  }

  /** To be called after the connection has closed. */
  release(): void {
    this.#descriptor.release();
    this.#log.release();
  }
}
