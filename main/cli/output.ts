import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';

export function exists(path: string): InputError {
  return new InputError(`${path} exists. Add --force to replace it.`);
}

/** A command replaces a file only with `--force`, and some files never. */
export async function checkReplaceable(path: string, force = false, { isAnnotation = false } = {}): Promise<void> {
  if (!existsSync(path)) return;
  (await import('../files/results.ts')).checkResultPath(path, { isAnnotation });
  if (!force) throw exists(path);
}
