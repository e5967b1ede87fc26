import { basename } from 'node:path';
import { messageOf } from '../../core/errors.ts';

const FULL = 'the disk is full. Free some space and try again.';
const FORBIDDEN = 'permission was denied: the file or its folder is read-only, or belongs to someone else.';
const DAMAGED = 'the project is damaged. Restore one of its backups.';

const CAUSES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  SQLITE_FULL: FULL,
  EFBIG: 'the file would be larger than this disk allows.',
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EBUSY: 'another program, such as Excel, has this file open. Close it there and try again.',
  EROFS: 'the disk is read-only.',
  SQLITE_READONLY_DBMOVED: 'the project was moved or deleted while it was open. Put it back.',
  SQLITE_READONLY: 'the project is read-only. Make it and its folder writable.',
  SQLITE_CANTOPEN: 'the project cannot be opened for writing. Check that its folder exists and is writable.',
  SQLITE_IOERR: 'the disk refused to write the project. It may be full or disconnected.',
  SQLITE_BUSY: 'another program is holding the project. Try again in a moment.',
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
  ENOENT: 'there is no such file or folder.',
  ENOTDIR: 'a part of this path is a file, not a folder.',
  EEXIST: 'a part of this path is a file, not a folder.',
  EISDIR: 'this is a folder, not a file.',
};

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** An error in words for the user. `path` names the file where the error itself does not. */
export function describeFault(error: unknown, path?: string): string {
  const code = codeOf(error);
  const cause = CAUSES[code] ?? CAUSES[code.split('_').slice(0, 2).join('_')];
  if (!cause) return messageOf(error);
  const place = path ?? (error as NodeJS.ErrnoException).path;
  return place ? `${place}: ${cause}` : cause[0].toUpperCase() + cause.slice(1);
}

/** The message with the recording's name before it, unless it already names a file of that recording. */
export function naming(recording: string, message: string): string {
  const stem = basename(recording).replace(/\.\w+$/, '');
  const isNamed = ['/', '\\', ' '].some((before) =>
    ` ${message}`
      .split(before + stem)
      .slice(1)
      .some((rest) => /^\.\w/.test(rest)),
  );
  return isNamed ? message : `${recording}: ${message}`;
}
