import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';

/**
 * Writes the whole file or leaves the old one as it was, making its folder if need be. It does not wait on the thread
 * pool: for a corpus of single words, each such wait costs more than the writing.
 */
export function writeAtomic(path: string, data: string | Uint8Array): void {
  let partial: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) {
      // A pipe or a device must not be replaced.
      writeFileSync(path, data);
      return;
    }
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    // Hidden, so that one left by a crash is never taken for a result.
    partial = join(dirname(target), `.juncture-${randomBytes(6).toString('hex')}.partial`);
    writeFileSync(partial, data, { flag: 'wx', flush: true, mode: old?.mode });
    renameSync(partial, target);
  } catch (error) {
    if (partial && existsSync(partial)) rmSync(partial, { force: true });
    throw new InputError(describeFault(error, path), { cause: error });
  }
}
