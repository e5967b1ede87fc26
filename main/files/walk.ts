import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../core/errors.ts';
import { unreadable } from './file-source.ts';
import { isWithin } from './identity.ts';

/** A folder with this file is a handout. Its recordings are copies, so a corpus that it lies in does not take them in. */
export const HANDOUT_SIGN = '.juncture-handout';

export interface FoundFile {
  path: string;
  /** Relative to the folder searched, and separated by `/`. */
  name: string;
}

export async function isFolder(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isDirectory();
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Whether a link leads to a file inside `root`. A link to a folder inside it would only list that folder twice. */
async function isInnerFileLink(root: string, { path, name }: FoundFile, warnings: string[]): Promise<boolean> {
  const target = await stat(path).catch(() => undefined);
  if (!target || !isWithin(root, path)) {
    warnings.push(`${name}: this link leads ${target ? 'out of the folder' : 'nowhere'}, and was not followed.`);
    return false;
  }
  return target.isFile();
}

/** The visible files in a folder, in the order of their names. */
export async function listFiles(root: string, recursive: boolean): Promise<{ files: FoundFile[]; warnings: string[] }> {
  const files: FoundFile[] = [];
  const warnings: string[] = [];
  async function visit(folder: string, prefix: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown): Dirent[] => {
      if (prefix === '') throw unreadable(root, error);
      warnings.push(messageOf(unreadable(prefix, error)));
      return [];
    });
    if (prefix !== '' && entries.some(({ name }) => name === HANDOUT_SIGN)) return;
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === '__MACOSX') continue;
      const found = { path: join(folder, entry.name), name: prefix + entry.name };
      if (entry.isDirectory() && recursive) await visit(found.path, `${found.name}/`);
      else if (entry.isFile()) files.push(found);
      else if (entry.isSymbolicLink() && (!recursive || (await isInnerFileLink(root, found, warnings))))
        files.push(found);
    }
  }
  await visit(root, '');
  return { files, warnings };
}
