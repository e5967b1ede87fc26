import { constants, copyFileSync } from 'node:fs';
import { basename } from 'node:path';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import type { WritableFormat } from '../../../core/formats/format-list.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { mediaLink } from '../../files/annotation.ts';
import { hashOf, hashOfFile } from '../../files/identity.ts';
import { writeAtomic } from '../../files/write.ts';
import { stamp } from '../../project/backups.ts';
import { knownFile } from '../../project/files.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';

/** A file in the way that Juncture did not write, or that has changed since it was read or written. */
export interface Obstacle {
  path: string;
  hash: string;
  reason: 'foreign' | 'changed';
}

export interface FileExport {
  recording: Recording;
  path: string;
  format: WritableFormat;
}

export interface Exported {
  /** Of what was written; absent where a file in the way was left alone. */
  hash?: string;
  /** What the format cannot hold. */
  losses: string[];
  warnings: string[];
}

export function exportedText(
  project: Project,
  { recording: { id, name, sampleRate, audio }, path, format }: FileExport,
): { text: string; losses: string[] } {
  const { text, losses, remarks } = writeAnnotation(annotationOf(readGrid(project, id)), format, {
    sampleRate,
    name: basename(name),
    media: mediaLink(project.located(audio), path),
  });
  return { text, losses: [...losses, ...remarks] };
}

export function obstacleAt(project: Project, path: string): Obstacle | undefined {
  const hash = hashOfFile(path);
  const known = knownFile(project, path);
  if (hash === undefined || (known?.role === 'exported' && known.hash === hash)) return undefined;
  return { path, hash, reason: known && (known.hash !== hash || known.role === 'ignored') ? 'changed' : 'foreign' };
}

/** Keeps a copy of a file whose content the project does not have, and says so. */
function keepCopy(project: Project, { path, hash, reason }: Obstacle): string[] {
  const known = knownFile(project, path);
  if (known?.role === 'imported' && known.hash === hash) return [];
  const copy = `${path}.${stamp(new Date())}.bak`;
  copyFileSync(path, copy, constants.COPYFILE_EXCL);
  const what = reason === 'changed' ? 'had been changed by another program' : 'was not exported from this project';
  return [`${path} ${what}. It was replaced, and is kept as ${basename(copy)}.`];
}

/** Writes a recording's tiers. An obstacle is replaced only with the user's leave, and nothing in it is lost. */
export function exportFile(
  project: Project,
  { recording, path, format }: FileExport,
  mayReplace: (obstacle: Obstacle) => boolean,
): Exported {
  const { text, losses } = exportedText(project, { recording, path, format });
  const hash = hashOf(text);
  const obstacle = obstacleAt(project, path);
  const isInTheWay = obstacle !== undefined && obstacle.hash !== hash;
  if (isInTheWay && !mayReplace(obstacle)) return { losses, warnings: [] };
  const warnings = isInTheWay ? keepCopy(project, obstacle) : [];
  writeAtomic(path, text);
  return { hash, losses, warnings };
}
