import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';

export function exists(path: string): InputError {
  return new InputError(`${path} exists. Add --force to replace it.`);
}

/** A command replaces a file only with `--force`. */
export function checkReplaceable(path: string, force = false): void {
  if (!force && existsSync(path)) throw exists(path);
}
