import { realpathSync } from 'node:fs';

/**
 * A path with its links followed. The system's own answer also settles letter case and short names, but Windows has none on
 * drives that bypass its mount manager, as RAM disks and some encrypted or cloud drives do. Node then follows the links itself.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}
