import { existsSync } from 'node:fs';
import type { Project } from './project.ts';

/** An annotation file as Juncture last read or wrote it. */
export interface KnownFile {
  /** `ignored`: it had changed on disk, and the user chose to keep the project's tiers. */
  role: 'imported' | 'exported' | 'ignored';
  hash: string;
}

export function knownFile(project: Project, path: string): KnownFile | undefined {
  return project.sql('SELECT role, hash FROM files WHERE path = ?').get(project.stored(path)) as KnownFile | undefined;
}

/** What is known of a file with this content: at `path` if that is so, or else at any other. */
export function knownFileWith(project: Project, path: string, hash: string): KnownFile | undefined {
  return project
    .sql('SELECT role, hash FROM files WHERE hash = ? ORDER BY path = ? DESC')
    .get(hash, project.stored(path)) as KnownFile | undefined;
}

/** The paths of the known files that begin so, in any letter case. A `%` or `_` in it may match more. */
export function knownFilesLike(project: Project, beginning: string): string[] {
  const stored = project
    .sql('SELECT path FROM files WHERE path LIKE ?')
    .pluck()
    .all(`${project.stored(beginning)}%`);
  return (stored as string[]).map((path) => project.located(path));
}

export function rememberFile(project: Project, path: string, { role, hash }: KnownFile): void {
  project.write(() =>
    project.sql('INSERT OR REPLACE INTO files VALUES (?, ?, ?)').run(project.stored(path), role, hash),
  );
}

export function forgetFile(project: Project, path: string): void {
  project.write(() => project.sql('DELETE FROM files WHERE path = ?').run(project.stored(path)));
}

/** Follows a known file that is now at `path`, with the same content, and gone from where it was. */
export function followMovedFile(project: Project, path: string, hash: string): void {
  const places = project.sql('SELECT path FROM files WHERE hash = ?').pluck().all(hash) as string[];
  const left = places.find((place) => !existsSync(project.located(place)));
  if (left)
    project.write(() =>
      project.sql('UPDATE OR IGNORE files SET path = ? WHERE path = ?').run(project.stored(path), left),
    );
}
