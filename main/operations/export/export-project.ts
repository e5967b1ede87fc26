import { basename, join } from 'node:path';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { WRITABLE_FORMATS, type WritableFormat } from '../../../core/formats/format-list.ts';
import { writeAnnotation } from '../../../core/formats/index.ts';
import { foldName } from '../../files/corpus.ts';
import { hashOf, hashOfFile } from '../../files/identity.ts';
import { writeAtomic } from '../../files/write.ts';
import { knownFile, rememberFile } from '../../project/files.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecordings, updateRecording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';

export interface ExportRequest {
  /** All when absent. */
  recordings?: number[];
  /** Empty for beside each recording. */
  folder: string;
  format: WritableFormat;
}

/** A file in the way that Juncture did not write, or that has changed since it was read or written. */
export interface Obstacle {
  path: string;
  hash: string;
  reason: 'foreign' | 'changed';
}

export interface ExportPlan {
  files: number;
  obstacles: Obstacle[];
  /** What the format cannot hold. */
  losses: string[];
}

const MOST_LOSSES = 20;

/** The recordings that have something to export. */
export function annotatedRecordings(project: Project, ids?: readonly number[]): Recording[] {
  return readRecordings(project, ids).filter(({ id }) =>
    readTierInfos(project, id).some((tier) => tier.labeller === null),
  );
}

/** Where a recording's file goes in `folder`. A name from a colleague's project cannot lead out of it. */
export function pathIn(folder: string, { name }: Recording, extension: string): string {
  return join(folder, ...name.split(/[/\\]/).map((part) => (/^\.{0,2}$/.test(part) ? '_' : part))) + extension;
}

export function exportedText(
  project: Project,
  { id, name, sampleRate }: Recording,
  format: WritableFormat,
): { text: string; losses: string[] } {
  return writeAnnotation(annotationOf(readGrid(project, id)), format, { sampleRate, name: basename(name) });
}

const stemOf = (path: string): string => path.replace(/\.[^./\\]*$/, '');

/** Gives where each recording's file goes, and never one place for two. */
function targets(open: OpenProject, { folder, format }: ExportRequest): (recording: Recording) => string {
  const extension = WRITABLE_FORMATS.find(({ id }) => id === format)?.extension ?? '';
  if (folder !== '') return (recording) => pathIn(folder, recording, extension);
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
    return (owner?.id === recording.id ? stemOf(audioPath) : audioPath) + extension;
  };
}

function obstacleAt(project: Project, path: string): Obstacle | undefined {
  const hash = hashOfFile(path);
  const known = knownFile(project, path);
  if (hash === undefined || (known?.role === 'exported' && known.hash === hash)) return undefined;
  return { path, hash, reason: known && (known.hash !== hash || known.role === 'ignored') ? 'changed' : 'foreign' };
}

/** What the user should be asked or told before anything is written. */
export async function planExport(open: OpenProject, job: Job, request: ExportRequest): Promise<Outcome<ExportPlan>> {
  const recordings = annotatedRecordings(open.project, request.recordings);
  const targetOf = targets(open, request);
  const obstacles: Obstacle[] = [];
  const losses = new Set<string>();
  await job.each(recordings, (recording) => {
    if (request.folder === '' && recording.problem === 'missing') return;
    const obstacle = obstacleAt(open.project, targetOf(recording));
    if (obstacle) obstacles.push(obstacle);
    if (!request.format.startsWith('textgrid')) {
      for (const loss of exportedText(open.project, recording, request.format).losses) losses.add(loss);
    }
  });
  return { summary: '', result: { files: recordings.length, obstacles, losses: [...losses].slice(0, MOST_LOSSES) } };
}

/** Writes the files. An obstacle is replaced only if its hash is in `approved`, so only as the user saw it. */
export async function exportRecordings(
  open: OpenProject,
  job: Job,
  request: ExportRequest,
  approved: readonly string[],
): Promise<Outcome> {
  const { project } = open;
  const targetOf = targets(open, request);
  const mayReplace = new Set(approved);
  let [written, kept] = [0, 0];
  await job.each(annotatedRecordings(project, request.recordings), (recording) => {
    const path = targetOf(recording);
    const { text } = exportedText(project, recording, request.format);
    const obstacle = obstacleAt(project, path);
    if (obstacle && obstacle.hash !== hashOf(text) && !mayReplace.has(obstacle.hash)) {
      kept++;
      return;
    }
    writeAtomic(path, text);
    project.write(() => {
      rememberFile(project, path, { role: 'exported', hash: hashOf(text) });
      if (recording.changedFile === project.stored(path)) updateRecording(project, recording.id, { changedFile: null });
    });
    written++;
  });
  const place = request.folder === '' ? 'beside the recordings' : `to ${request.folder}`;
  return {
    summary: `Exported ${count(written, 'file')} ${place}.${kept > 0 ? ` Left ${count(kept, 'existing file')} alone.` : ''}`,
  };
}
