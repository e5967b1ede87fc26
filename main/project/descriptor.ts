import { closeSync, openSync, statSync } from 'node:fs';

export interface Descriptor {
  number: number;
  release(): void;
}

const held = new Map<string, { number: number; users: number }>();

/**
 * A descriptor to read a project file past SQLite. Closing any descriptor of a file drops all the POSIX locks that the
 * process has on it, SQLite's among them. So each file has one, by its inode, until its last user has released it.
 */
export function holdDescriptor(path: string): Descriptor {
  const { dev, ino } = statSync(path, { bigint: true });
  const inode = `${dev} ${ino}`;
  const shared = held.get(inode) ?? { number: openSync(path, 'r'), users: 0 };
  shared.users++;
  held.set(inode, shared);
  return {
    number: shared.number,
    release(): void {
      if (--shared.users > 0) return;
      closeSync(shared.number);
      held.delete(inode);
    },
  };
}
