import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { codeOf } from '../files/fault.ts';
import { isWritable } from '../files/writable.ts';
import { ProjectInUse } from './claim.ts';

/** What a full disk gives depends on the file that SQLite was making. */
const NO_ROOM = /^(ENOSPC|EDQUOT|EFBIG|SQLITE_(FULL|CANTOPEN|IOERR))/;
const NO_LEAVE = /^(EACCES|EPERM|EROFS|EBUSY|SQLITE_READONLY)/;

class ReadOnlyProject extends InputError {}

/** A project is written through a log beside it, so its folder counts too. */
export function isReadOnly(projectPath: string): boolean {
  return existsSync(projectPath) && !(isWritable(projectPath) && isWritable(dirname(projectPath)));
}

export function checkWritable(projectPath: string): void {
  if (isReadOnly(projectPath)) throw new ReadOnlyProject(`${projectPath} is read-only, so no edit could be saved.`);
}

/** For the user, given why a project would not open for writing; undefined if reading it would be no remedy. */
export function whyReadOnly(path: string, error: unknown): string | undefined {
  const because = (cause: string, remedy: string): string => `The project is read-only here, since ${cause}. ${remedy}`;
  if (error instanceof ProjectInUse)
    return because(
      `it is open ${error.where}, and two cannot safely write to it at once`,
      'You can edit it once it is closed there, or half a minute after that Juncture has stopped.',
    );
  if (!existsSync(path)) return undefined;
  const code = codeOf(error) || codeOf((error as Error).cause);
  if (error instanceof ReadOnlyProject || NO_LEAVE.test(code))
    return because('it or its folder cannot be written', 'To edit it, make them writable, or copy the folder.');
  if (code.startsWith('SQLITE_BUSY'))
    return because('another program is holding it', 'To edit it, close that program.');
  if (NO_ROOM.test(code))
    return because('its disk is full or refuses to write', 'To edit it, free some space, or copy the folder.');
  return undefined;
}
