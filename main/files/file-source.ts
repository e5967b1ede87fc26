import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteSource } from '../../core/audio/reader.ts';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';
import { realPath } from './real-path.ts';

export const PROJECT_EXTENSION = '.juncture';

export interface FileSource extends ByteSource {
  modifiedMs: number;
  close(): void;
}

/** A failure of the file system, in words for the user. */
export function unreadable(name: string, error: unknown): InputError {
  const message = describeFault(error, name);
  return new InputError(message.startsWith(name) ? message : `${name}: it cannot be read (${message}).`, {
    cause: error,
  });
}

/** A regular file, read by range. */
export function openFile(path: string): FileSource {
  let descriptor: number;
  try {
    // To open and close a project here would drop the locks that SQLite holds on it.
    if (realPath(path).toLowerCase().replace(/-shm$/, '').endsWith(PROJECT_EXTENSION))
      throw new InputError(`${path}: this is a Juncture project. Open it, or give another file.`);
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    throw unreadable(path, error);
  }
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) {
    closeSync(descriptor);
    throw new InputError(`${path}: this is ${stats.isDirectory() ? 'a folder' : 'a device or pipe'}. Give a file.`);
  }
  let open = true;
  return {
    size: stats.size,
    modifiedMs: stats.mtimeMs,
    read(offset: number, length: number): Uint8Array {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)));
      let filled = 0;
      try {
        for (let got = 1; got > 0 && filled < bytes.length; filled += got)
          got = readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled);
      } catch (error) {
        throw unreadable(path, error);
      }
      return bytes.subarray(0, filled);
    },
    close(): void {
      if (open) closeSync(descriptor);
      open = false;
    },
  };
}
