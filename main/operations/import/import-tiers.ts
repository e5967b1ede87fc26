import { basename } from 'node:path';
import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { extentOf, importTiers, misfitOf, reimportTier } from '../../../core/annotation/exchange.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { makeTier, nextPosition, removeTier } from '../../../core/annotation/tier-edits.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { findAnnotations, foldName } from '../../files/corpus.ts';
import { hashOfFile } from '../../files/identity.ts';
import { writeChanges } from '../../project/changes.ts';
import { rememberFile } from '../../project/files.ts';
import { readGrid } from '../../project/grids.ts';
import { editGrid, newUndoStep } from '../../project/history.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecording, readRecordings, updateRecording } from '../../project/recordings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import type { AnnotationFile } from './import-annotation.task.ts';
import { importAnnotationTask } from './tasks.ts';

/** The changes that bring a file's tiers in. Each takes the place of the same labeller's tier of its name. */
function tierChanges(grid: Grid, file: AnnotationFile, labeller: string | null, warnings: string[]): Change[] {
  const imported = importTiers(file.annotation, grid, nextPosition(grid));
  warnings.push(...file.warnings, ...imported.warnings.map((warning) => `${basename(file.path)}: ${warning}`));
  const old = grid.tiers.filter((tier) => tier.labeller === labeller);
  return imported.tiers.flatMap((tier) => {
    const index = old.findIndex(({ name }) => name === tier.name);
    const [replaced] = index < 0 ? [] : old.splice(index, 1);
    if (replaced?.kind === tier.kind) return reimportTier(replaced, tier.marks);
    const position = replaced?.position ?? tier.position;
    return [...(replaced ? removeTier(replaced) : []), ...makeTier({ ...tier, labeller, position })];
  });
}

function misfits(files: readonly AnnotationFile[], duration: number): string[] {
  return files.flatMap(({ path, annotation }) => {
    const misfit = misfitOf(annotation, duration);
    return misfit ? `${basename(path)}: ${misfit}` : [];
  });
}

/** Gives a recording that was never annotated its first tiers. They are where its history begins. */
export function importFirst(project: Project, recording: Recording, files: readonly AnnotationFile[]): string[] {
  const warnings = misfits(files, recording.duration);
  const annotations = files.map((file) => file.annotation);
  updateRecording(project, recording.id, extentOf(annotations, recording.duration));
  let grid = readGrid(project, recording.id);
  for (const file of files) {
    // With no tiers in sight, a second file's tier of the same name is added, and replaces nothing.
    const unnamed = { ...grid, tiers: grid.tiers.map((tier) => ({ ...tier, labeller: '' })) };
    const changes = tierChanges(unnamed, file, null, warnings);
    writeChanges(project, recording.id, changes);
    rememberFile(project, file.path, { role: 'imported', hash: file.hash });
    grid = applyChanges(grid, changes);
  }
  return warnings;
}

/** Reads an annotation into a recording, as one step of undo. */
export async function importFile(open: OpenProject, job: Job, id: number, path: string): Promise<Outcome> {
  const { project } = open;
  const { frames, sampleRate, name, changedFile, duration, end } = readRecording(project, id);
  const file = await job.pool.run(importAnnotationTask, { path, frames, sampleRate }, job.runOptions);
  const step = newUndoStep(`Import ${basename(path)}`);
  const warnings = misfits([file], duration);
  project.write(() => {
    updateRecording(project, id, { end: Math.max(end, extentOf([file.annotation], duration).end) });
    editGrid(project, id, step, (grid) => tierChanges(grid, file, null, warnings));
    rememberFile(project, path, { role: 'imported', hash: file.hash });
    if (changedFile === project.stored(path)) updateRecording(project, id, { changedFile: null });
  });
  job.warn(warnings);
  return { summary: `Imported ${count(file.annotation.tiers.length, 'tier')} into ${name}.`, step: step.id };
}

/** Lays a colleague's annotations beside the user's own, matched to the recordings by name. */
export async function importLabeller(open: OpenProject, job: Job, folder: string, labeller: string): Promise<Outcome> {
  const { annotations, warnings } = await findAnnotations(folder);
  const recordings = readRecordings(open.project);
  const byName = Map.groupBy(recordings, ({ name }) => foldName(name));
  const byFileName = Map.groupBy(recordings, ({ name }) => foldName(basename(name)));
  const step = newUndoStep(`Import ${labeller}’s tiers`);
  let imported = 0;
  await job.each(annotations, async ({ name, paths: [path] }, options) => {
    const [recording, other] = byName.get(foldName(name)) ?? byFileName.get(foldName(basename(name))) ?? [];
    if (!recording || other)
      throw new InputError(`${other ? 'several recordings have' : 'no recording has'} this name.`);
    const file = await job.pool.run(
      importAnnotationTask,
      { path, frames: recording.frames, sampleRate: recording.sampleRate },
      options,
    );
    if (editGrid(open.project, recording.id, step, (grid) => tierChanges(grid, file, labeller, warnings))) imported++;
  });
  job.warn(warnings);
  return { summary: `Imported ${labeller}’s tiers for ${count(imported, 'recording')}.`, step: step.id };
}

/** Reads the recording's own annotation again, after it changed on disk. */
export function importChanged(open: OpenProject, job: Job, id: number): Promise<Outcome> {
  const { changedFile, name } = readRecording(open.project, id);
  const path = open.project.located(changedFile ?? '');
  if (!changedFile || !open.mayRead(path)) throw new InputError(`The annotation of ${name} is no longer there.`);
  return importFile(open, job, id, path);
}

/** Keeps the project's tiers, and stops pointing out that the annotation on disk has changed. */
export function ignoreChangedFile(open: OpenProject, { id, changedFile }: Recording): Promise<void> {
  const { project } = open;
  const path = project.located(changedFile ?? '');
  const hash = changedFile && open.mayRead(path) ? hashOfFile(path) : undefined;
  return open.store.write(() => {
    if (hash) rememberFile(project, path, { role: 'ignored', hash });
    updateRecording(project, id, { changedFile: null });
  });
}
