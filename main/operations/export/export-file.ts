import { constants, copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { InputError } from '../../../core/errors.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { mediaLink } from '../../files/annotation.ts';
import { foldName } from '../../files/corpus.ts';
import { hashOf, hashOfFile } from '../../files/identity.ts';
import { writeAtomic } from '../../files/write.ts';
import { stamp } from '../../project/backups.ts';
import { knownFile, rememberFile } from '../../project/files.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording, readRecordings, updateRecording } from '../../project/recordings.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

const extensionOf = (format: WritableFormat): string =>
  WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
const stemOf = (path: string): string => path.replace(/\.[^./\\]*$/, '');

/** The recordings that have something to export. */
export function annotatedRecordings(project: Project, ids?: readonly number[]): Recording[] {
  return readRecordings(project, ids).filter(({ id }) =>
    readTierInfos(project, id).some((tier) => tier.labeller === null),
  );
}

/** Where a recording's file goes in `folder`. A name from a colleague's project cannot lead out of it. */
export function pathIn(folder: string, { name }: Recording, format: WritableFormat): string {
  return (
    join(folder, ...name.split(/[/\\]/).map((part) => (/^\.{0,2}$/.test(part) ? '_' : part))) + extensionOf(format)
  );
}

/** Gives where each recording's file goes, and never one place for two. */
export function targets(open: OpenProject, folder: string, format: WritableFormat): (recording: Recording) => string {
  if (folder !== '') return (recording) => pathIn(folder, recording, format);
  const byStem = Map.groupBy(readRecordings(open.project), ({ audio }) => foldName(stemOf(audio)));
  return (recording) => {
    const audioPath = open.project.located(recording.audio);
    if (!open.mayRead(audioPath))
      throw new InputError(
        `${recording.audio} is missing, so nothing can be put beside it. Export to a folder instead.`,
      );
    // Beside a.wav and a.flac, the plain name goes to the one that has it in the list.
    const alike = byStem.get(foldName(stemOf(recording.audio))) ?? [];
    const owner =
      alike.length < 2 ? recording : alike.find(({ name, audio }) => basename(name) === basename(stemOf(audio)));
    return (owner?.id === recording.id ? stemOf(audioPath) : audioPath) + extensionOf(format);
  };
}

/** Notes what was written, so that the file is known for Juncture's own for as long as it stays so. */
export function noteExport(project: Project, { id }: Recording, path: string, hash: string): void {
  project.write(() => {
    rememberFile(project, path, { role: 'exported', hash });
    if (readRecording(project, id).changedFile === project.stored(path))
      updateRecording(project, id, { changedFile: null });
  });
}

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
