import { hostname } from 'node:os';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.ts';

/** A launcher or a file manager may give a `file:` address in place of a path. Anything else comes back as it is. */
export function pathOfAddress(given: string, windows: boolean = process.platform === 'win32'): string {
  // Firefox writes a Windows share with five slashes.
  const url = /^file:\//i.test(given) ? URL.parse(given.replace(/^file:\/{4,}/i, 'file://')) : null;
  if (!url) return given;
  if (!windows && url.host === hostname().toLowerCase()) url.host = '';
  if (!windows && url.host !== '')
    throw new InputError(`${given} is on the server ${url.host}. Mount its folder on this machine, and open it there.`);
  try {
    return fileURLToPath(url, { windows });
  } catch (cause) {
    throw new InputError(`${given} is not the address of a file on this machine. Give its path.`, { cause });
  }
}
