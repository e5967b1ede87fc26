import { count } from '../../core/count.ts';
import { json, projectRoutes } from '../api/client.ts';
import { type Notice, notify } from './notices.ts';
import { allSaved } from './outbox.ts';
import { inProject, useProject } from './project.ts';
import { sync } from './sync.ts';

export type Direction = 'undo' | 'redo';

/** Further back than this, undo no longer tells this window's steps from another's. */
const MOST_OWN_STEPS = 200;

let own: string[] = [];
let depth = 0;

export function noteOwnStep(id: string): void {
  own = [...own.slice(1 - MOST_OWN_STEPS), id];
  depth++;
}

export function lastOwnStep(): string | undefined {
  return own.at(-1);
}

export function noteUndoOrRedo(direction: Direction): void {
  depth += direction === 'undo' ? -1 : 1;
}

/** How many steps this window has made, by edits and by jobs, less those that it has undone. */
export function editDepth(): number {
  return depth;
}

/** The steps of undo that this window has made, and those that jobs are still making. */
export function ownSteps(): string[] {
  return [...own, ...useProject.getState().jobs.flatMap(({ state, step }) => (state === 'running' && step) || [])];
}

interface UndoReport {
  label: string;
  /** The recordings that changed: how many, or the name of the one. None is given if it is the open one alone. */
  where?: number | string;
  skipped: number;
}

/** Says what was taken back, or brought back. */
export function describeUndoOrRedo(direction: Direction, { label, where, skipped }: UndoReport): string {
  const place = where ? `, in ${typeof where === 'number' ? count(where, 'recording') : where}` : '';
  const left = skipped > 0 ? ` Left alone ${count(skipped, 'recording')} edited or marked as done since.` : '';
  if (where === 0 && skipped > 0) return `Not ${direction === 'undo' ? 'undone' : 'redone'}: ${label}.${left}`;
  return `${direction === 'undo' ? 'Undone' : 'Redone'}: ${label}${place}.${left}`;
}

/** Takes back, or brings back, one step wherever it made changes; with none named, the last. */
export async function undoOrRedoInProject(direction: Direction, step?: string): Promise<void> {
  await allSaved();
  const request = { ...inProject(), json: { step, direction, own: ownSteps() } };
  const { changed, ...rest } = await json(projectRoutes.travel.$post(request));
  if (rest.label !== '') noteUndoOrRedo(direction);
  await sync();
  if (rest.label === '') return notify(`There is nothing to ${direction}.`);
  notify(describeUndoOrRedo(direction, { ...rest, where: changed }), {
    action: step ? undoOrRedoAction(step, direction === 'undo' ? 'redo' : 'undo') : undefined,
  });
}

/** A notice's button for one step. */
export function undoOrRedoAction(step: string, direction: Direction): NonNullable<Notice['action']> {
  return { title: direction === 'undo' ? 'Undo' : 'Redo', run: () => undoOrRedoInProject(direction, step) };
}
