// An imported ELAN file or table holds more than its tiers, so the project keeps the document for exports to write into.
import { inflateSync } from 'node:zlib';
import { LIMITS } from '../../core/formats/limits.ts';
import { knownFile } from './files.ts';
import type { Project } from './project.ts';

export function keepSource(project: Project, recording: number, path: string, deflated: Uint8Array): void {
  project.write(() =>
    project.sql('INSERT OR REPLACE INTO sources VALUES (?, ?, ?)').run(recording, project.stored(path), deflated),
  );
}

/** The paths of a recording's documents, the latest first. One whose import was undone is not among them. */
export function sourcePaths(project: Project, recording: number): string[] {
  const stored = project.sql('SELECT path FROM sources WHERE recording = ? ORDER BY rowid DESC').pluck().all(recording);
  return (stored as string[]).map((path) => project.located(path)).filter((path) => knownFile(project, path));
}

/** The document as it was imported. */
export function readSource(project: Project, recording: number, path: string): Uint8Array | undefined {
  const deflated = project
    .sql('SELECT deflated FROM sources WHERE recording = ? AND path = ?')
    .pluck()
    .get(recording, project.stored(path)) as Uint8Array | undefined;
  return deflated && inflateSync(deflated, { maxOutputLength: LIMITS.fileBytes });
}
