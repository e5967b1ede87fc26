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

export function rememberFile(project: Project, path: string, { role, hash }: KnownFile): void {
  project.write(() =>
    project.sql('INSERT OR REPLACE INTO files VALUES (?, ?, ?)').run(project.stored(path), role, hash),
  );
}
