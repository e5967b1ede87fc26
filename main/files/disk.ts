import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, parse, resolve, sep } from 'node:path';
import { pathOfAddress } from './address.ts';

const MOST_ENTRIES = 5000;

export interface DiskEntry {
  name: string;
  path: string;
  isFolder: boolean;
}

export interface Listing {
  path: string;
  separator: string;
  parent: string | null;
  entries: DiskEntry[];
  /** Where to start from: home, the working folder and, on Windows, the drives. */
  places: DiskEntry[];
}

function places(): DiskEntry[] {
  const letters = process.platform === 'win32' ? [...'CDEFGHIJKLMNOPQRSTUVWXYZ'] : [];
  const drives = letters.map((letter) => `${letter}:\\`).filter((drive) => existsSync(drive));
  return [
    { name: 'Home', path: homedir() },
    { name: 'Working folder', path: process.cwd() },
    ...(drives.length > 0 ? drives : [parse(homedir()).root]).map((path) => ({ name: path, path })),
  ].map((place) => ({ ...place, isFolder: true }));
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The whole path for one that a user typed or dropped, perhaps as an address or in the quotes of Windows, and what is there. */
export function locate(typed: string): { path: string; kind: 'folder' | 'file' | 'none' } {
  const path = resolve(pathOfAddress(typed.replace(/^"(.*)"$/, '$1') || '~').replace(/^~(?=$|[/\\])/, homedir()));
  return { path, kind: isFolder(path) ? 'folder' : existsSync(path) ? 'file' : 'none' };
}

/** The names in a folder, for picking a path where there is no native dialog. It never gives a file's content. */
export async function listFolder(given: string): Promise<Listing> {
  const { path } = locate(given);
  const entries = (await readdir(path, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => {
      const inner = join(path, entry.name);
      return {
        name: entry.name,
        path: inner,
        isFolder: entry.isSymbolicLink() ? isFolder(inner) : entry.isDirectory(),
      };
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, 'en', { numeric: true }));
  const parent = dirname(path) === path ? null : dirname(path);
  return { path, separator: sep, parent, entries: entries.slice(0, MOST_ENTRIES), places: places() };
}
