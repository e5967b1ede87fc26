import { digestOf, isFingerprintedWhole, stampOf } from '../files/identity.ts';
import { type AudioVersion, readDigest, writeDigest } from '../project/digests.ts';
import type { Project } from '../project/project.ts';
import type { AudioFacts } from '../project/recordings.ts';
import type { Pool } from '../workers/pool.ts';
import { type Store, workspaceTasks } from './store.ts';

/** A file that is no larger takes under a tenth of a second, which a request can wait for. */
const READ_AT_ONCE_BYTES = 2 ** 25;
const BATCH = { bytes: 2 ** 27, files: 500 };

type Facts = AudioVersion & Pick<AudioFacts, 'size'>;

export interface AudioAt extends Facts {
  path: string;
}

const keyOf = ({ fingerprint, modified }: AudioVersion): string => `${fingerprint} ${modified}`;

/**
 * A fingerprint samples a file, and so misses a few seconds that were replaced. A digest is of all of it. Each version
 * of a file is read through once, in a worker.
 */
export class AudioDigests {
  readonly #project: Project;
  readonly #store: Store;
  readonly #pool: Pool;
  readonly #abort = new AbortController();
  /** All that this process has read, since the project may be unable to take them. */
  readonly #known = new Map<string, string>();
  readonly #underWay = new Map<string, Promise<void>>();

  constructor(project: Project, store: Store, pool: Pool) {
    this.#project = project;
    this.#store = store;
    this.#pool = pool;
  }

  #digestOf(version: AudioVersion): string | undefined {
    return this.#known.get(keyOf(version)) ?? readDigest(this.#project, version);
  }

  isUnread(file: Facts): boolean {
    return !isFingerprintedWhole(file.size) && this.#digestOf(file) === undefined;
  }

  /** Whether a file holds a recording's sound, as far as is known. */
  isSame(recording: Facts, file: Facts): boolean {
    if (recording.fingerprint !== file.fingerprint) return false;
    const [was, is] = [this.#digestOf(recording), this.#digestOf(file)];
    return was === undefined || is === undefined || was === is;
  }

  /** The same, once the file has been read through if that could tell the two apart. */
  async provesSame(recording: Facts, file: AudioAt): Promise<boolean> {
    if (this.isSame(recording, file) && !this.isUnread(recording)) await this.read([file]);
    return this.isSame(recording, file);
  }

  /** Reads a small file through on this thread, and says whether it was small. */
  readIfSmall(file: AudioAt): boolean {
    if (file.size > READ_AT_ONCE_BYTES) return false;
    void this.#keep([[file, digestOf(file.path)]]);
    return true;
  }

  /** A recording that was never read through takes the digest of the first file that passes for it. */
  adopt(pairs: readonly (readonly [recording: Facts, file: Facts])[]): Promise<void> {
    return this.#keep(
      pairs.flatMap(([one, file]) => (this.isUnread(one) ? [[one, this.#digestOf(file)] as const] : [])),
    );
  }

  async #keep(found: readonly (readonly [AudioVersion, string | undefined])[]): Promise<void> {
    const read = found.flatMap(([version, digest]) => (digest === undefined ? [] : [{ version, digest }]));
    if (read.length === 0) return;
    for (const { version, digest } of read) this.#known.set(keyOf(version), digest);
    const write = (): void => {
      for (const { version, digest } of read) writeDigest(this.#project, version, digest);
    };
    // What cannot be stored is read again at the next opening.
    await this.#store.write(write).catch(() => undefined);
  }

  async #readBatch(files: readonly AudioAt[]): Promise<void> {
    const paths = files.map(({ path }) => path);
    const digests = await this.#pool.run(workspaceTasks.digestFiles, paths, { signal: this.#abort.signal });
    // One that was written to meanwhile is another version by now.
    await this.#keep(
      files.map((file, i) => [file, stampOf(file.path)?.modified === file.modified ? digests[i] : undefined]),
    );
  }

  /** Reads those files through that have not been, in one thread. It ends early if the project closes. */
  async read(files: readonly AudioAt[]): Promise<void> {
    for (let next = 0; next < files.length && !this.#abort.signal.aborted; ) {
      const batch: AudioAt[] = [];
      const others: Promise<void>[] = [];
      for (let bytes = 0; next < files.length && bytes < BATCH.bytes && batch.length < BATCH.files; next++) {
        const running = this.#underWay.get(keyOf(files[next]));
        if (running) others.push(running);
        else if (this.isUnread(files[next])) {
          batch.push(files[next]);
          bytes += files[next].size;
        }
      }
      const reading = batch.length > 0 ? this.#readBatch(batch).catch(() => undefined) : Promise.resolve();
      for (const file of batch) this.#underWay.set(keyOf(file), reading);
      await Promise.all([reading, ...others]);
      for (const file of batch) this.#underWay.delete(keyOf(file));
    }
  }

  async close(): Promise<void> {
    this.#abort.abort();
    await Promise.all(this.#underWay.values());
  }
}
