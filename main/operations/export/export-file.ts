import { basename, dirname, join, resolve } from 'node:path';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { InputError } from '../../../core/errors.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { mediaLink } from '../../files/annotation.ts';
import { filesOfAudio, plainPathOf } from '../../files/audio-path.ts';
import { foldName } from '../../files/corpus.ts';
import { hashOf, hashOfFile } from '../../files/identity.ts';
import { writeAtomic } from '../../files/write.ts';
import { knownFile, rememberFile } from '../../project/files.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording, readRecordings, updateRecording } from '../../project/recordings.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { keepCopy, lostAt } from './replace.ts';
import { sourceBeside, sourceOf } from './source.ts';

const extensionOf = (format: WritableFormat): string =>
  WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
const stemOf = (path: string): string => plainPathOf(path).replace(/\.[^./\\]*$/, '');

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

/** The same, but if that is beside the recording, the file that it has there under another name. */
export function targetIn(project: Project, folder: string, recording: Recording, format: WritableFormat): string {
  const [path, own] = [
    pathIn(folder, recording, format),
    sourceBeside(project, project.located(recording.audio), format),
  ];
  return own !== undefined && dirname(own) === resolve(dirname(path)) ? own : path;
}

/** Gives where each recording's file goes, and never one place for two. */
export function targets(open: OpenProject, folder: string, format: WritableFormat): (recording: Recording) => string {
  if (folder !== '') return (recording) => targetIn(open.project, folder, recording, format);
  const byStem = Map.groupBy(readRecordings(open.project), ({ audio }) => foldName(stemOf(audio)));
  return (recording) => {
    const audioPath = open.project.located(recording.audio);
    if (!open.mayRead(audioPath))
      throw new InputError(
        `${recording.audio} is missing, so nothing can be put beside it. Export to a folder instead.`,
      );
    const own = sourceBeside(open.project, audioPath, format);
    if (own) return own;
    // Beside a.wav and a.flac, the plain name goes to the one that has it in the list.
    const alike = byStem.get(foldName(stemOf(recording.audio))) ?? [];
    const owner =
      alike.length < 2 ? recording : alike.find(({ name, audio }) => basename(name) === basename(stemOf(audio)));
    return (owner?.id === recording.id ? stemOf(audioPath) : plainPathOf(audioPath)) + extensionOf(format);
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
  /** What it holds that the new file would not. */
  lost: string[];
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

export interface PlannedFile {
  text: string;
  losses: string[];
  obstacle?: Obstacle;
  /** Set where the file that is there must be kept. */
  copy?: { lost: string[]; subject: string };
}

export function isOwnOrAbsent(project: Project, path: string): boolean {
  const [hash, known] = [hashOfFile(path), knownFile(project, path)];
  return hash === undefined || (known?.role === 'exported' && known.hash === hash);
}

/** What would be written, and what that would do to the file that is there. */
export function planFile(project: Project, { recording, path, format }: FileExport): PlannedFile {
  const { id, name, sampleRate, duration, audio } = recording;
  const audioPath = project.located(audio);
  const written = writeAnnotation(annotationOf(readGrid(project, id)), format, {
    sampleRate,
    name: basename(name),
    media: mediaLink(audioPath, path),
    source: sourceOf(project, recording, path, format),
  });
  const planned = { text: written.text, losses: [...written.losses, ...written.remarks] };
  const [hash, known] = [hashOfFile(path), knownFile(project, path)];
  if (hash === undefined) return planned;
  const { parts, labels } = lostAt(path, written.text, { sampleRate, duration, recording: filesOfAudio(audioPath)[0] });
  const role = known?.hash === hash ? known.role : undefined;
  // The labels of Juncture's own export are in the project's history.
  if (role === 'exported') return { ...planned, copy: parts.length > 0 ? { lost: parts, subject: path } : undefined };
  if (hash === hashOf(written.text) && !written.isInSource) return planned;

  const lost = [...parts, ...labels];
  const reason = known && role !== 'imported' ? 'changed' : 'foreign';
  const obstacle: Obstacle = { path, hash, reason, lost };
  if (role === 'imported') {
    const isAllInProject = lost.length === 0 && format.startsWith('textgrid');
    return { ...planned, obstacle, copy: isAllInProject ? undefined : { lost, subject: path } };
  }
  const what = reason === 'changed' ? 'had been changed by another program' : 'was not exported from this project';
  return { ...planned, obstacle, copy: { lost, subject: `${path} ${what}. It` } };
}

/** Writes a recording's tiers. An obstacle is replaced only with the user's leave, and nothing in it is lost. */
export function exportFile(project: Project, file: FileExport, mayReplace: (obstacle: Obstacle) => boolean): Exported {
  const { text, losses, obstacle, copy } = planFile(project, file);
  if (obstacle && !mayReplace(obstacle)) return { losses, warnings: [] };
  const warnings = copy ? [keepCopy(file.path, copy.lost, copy.subject)] : [];
  writeAtomic(file.path, text);
  return { hash: hashOf(text), losses, warnings };
}
