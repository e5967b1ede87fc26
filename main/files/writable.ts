import { accessSync, closeSync, constants, openSync, statSync } from 'node:fs';
import { codeOf } from './fault.ts';
import { partialIn } from './partials.ts';
import { refusalToWrite, removeFile } from './patiently.ts';

/** A full disk or a file in use is another matter, which the write itself will name. */
const FORBIDDEN = ['EACCES', 'EPERM', 'EROFS'];

function refusalToCreateIn(folder: string): string {
  const path = partialIn(folder);
  try {
    closeSync(openSync(path, 'wx'));
    removeFile(path);
    return '';
  } catch (error) {
    return codeOf(error);
  }
}

/** Found by trying: `access` does not look at Windows's ACLs, nor at what the server of a share allows. */
export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    if (statSync(path).isDirectory()) return !FORBIDDEN.includes(refusalToCreateIn(path));
    return process.platform !== 'win32' || !FORBIDDEN.includes(refusalToWrite(path));
  } catch {
    return false;
  }
}
