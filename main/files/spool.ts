import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';

/** A list that is too long for memory, to be gone through many times. Its file has no name, so even a kill leaves nothing. */
export class Spool<Item> implements Iterable<Item> {
  readonly #file: number;
  readonly #lengths: number[] = [];

  constructor() {
    const path = join(tmpdir(), `juncture-${randomBytes(8).toString('hex')}.spool`);
    this.#file = inTemporaryFolder(() => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
  }

  /** Items that are added together keep what they share. */
  add(items: readonly Item[]): void {
    const bytes = serialize(items);
    inTemporaryFolder(() => writeFileSync(this.#file, bytes));
    this.#lengths.push(bytes.length);
  }

  *[Symbol.iterator](): Generator<Item> {
    let offset = 0;
    for (const length of this.#lengths) {
      const bytes = Buffer.allocUnsafe(length);
      offset += readSync(this.#file, bytes, 0, length, offset);
      yield* deserialize(bytes) as Item[];
    }
  }

  close(): void {
    closeSync(this.#file);
  }
}

function inTemporaryFolder<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new InputError(describeFault(error, `The temporary folder, ${tmpdir()}`), { cause: error });
  }
}
