import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../core/errors.ts';
import { describeFault } from './fault.ts';

/** Writes the whole file or leaves the old one as it was, making its folder if need be. */
export async function writeAtomic(path: string, data: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, Buffer.from(data as Uint8Array));
  } catch (error) {
    throw new InputError(describeFault(error, path), { cause: error });
  }
}
