import {
  closeSync,
  existsSync,
  fsync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';
import { partialIn } from './partials.ts';
import { removeFile, renameFile } from './patiently.ts';

/** A long file may come in pieces, which are never joined. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

const fsyncAsync: (file: number) => Promise<void> = promisify(fsync);

function writePieces(file: number, data: Content): void {
  for (const piece of typeof data === 'string' || data instanceof Uint8Array ? [data] : data)
    writeFileSync(file, piece);
}

/** The steps of a write. It pauses once, with the open file that has to reach the disk before it goes on. */
function* writing(path: string, data: Content): Generator<number> {
  let partial: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) {
      // A pipe or a device must not be replaced.
      const file = openSync(path, 'w');
      try {
        writePieces(file, data);
      } finally {
        closeSync(file);
      }
      return;
    }
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    partial = partialIn(dirname(target));
    const file = openSync(partial, 'wx', old?.mode);
    try {
      writePieces(file, data);
      yield file;
    } finally {
      closeSync(file);
    }
    renameFile(partial, target);
  } catch (error) {
    if (partial && existsSync(partial)) removeFile(partial);
    throw new InputError(describeFault(error, path), { cause: error });
  }
}

/** Writes the whole file or leaves the old one as it was, making its folder if need be. */
export function writeAtomic(path: string, data: Content): void {
  const steps = writing(path, data);
  for (const file of steps) {
    try {
      fsyncSync(file);
    } catch (error) {
      steps.throw(error);
    }
  }
}

/** The same for one of many files: the thread stays free to feed the workers while the disk is waited for. */
export async function writeAtomicAsync(path: string, data: Content): Promise<void> {
  const steps = writing(path, data);
  for (const file of steps) await fsyncAsync(file).catch((error: unknown) => steps.throw(error));
}
