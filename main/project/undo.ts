import { invert } from '../../core/annotation/change.ts';
import { type Applied, type RecordingChange, writeChanges } from './changes.ts';
import { packChanges, unpackChanges } from './history.ts';
import type { Project } from './project.ts';
import { keepDistinct } from './removal.ts';
import { readSettings, type Settings, writeSettings } from './settings.ts';
import { changesTiers, type Patch, patchOf, type StateChange } from './state-changes.ts';

export type Direction = 'undo' | 'redo';

export interface UndoOutcome {
  label: string;
  applied: Applied[];
  /** Recordings of the step that have since been edited or marked as done, and so were left as they are. */
  skipped: number;
}

/** What a step did to one recording. */
interface Entry {
  id: number;
  step: string;
  recording: number;
}

interface StepRow {
  id: string;
  label: string;
  corpusWide: number;
  /** Higher for a step that was made, or undone, later. */
  recency: number;
  settings: string | null;
  settingsUndone: number;
}

const RECENCY = { undo: 'sequence', redo: 'undoneAt' };
const undoneBefore = (direction: Direction): number => Number(direction === 'redo');

function selectSteps(direction: Direction): string {
  return `SELECT id, label, corpusWide, coalesce(${RECENCY[direction]}, 0) AS recency, settings, settingsUndone FROM steps`;
}

function readStep(project: Project, id: string, direction: Direction): StepRow | undefined {
  return project.sql(`${selectSteps(direction)} WHERE id = ?`).get(id) as StepRow | undefined;
}

function nextEntry(project: Project, recording: number, direction: Direction): Entry | undefined {
  const which = direction === 'undo' ? 'undone = 0 ORDER BY id DESC' : 'undone = 1 ORDER BY id';
  return project
    .sql(`SELECT id, step, recording FROM history WHERE recording = ? AND ${which} LIMIT 1`)
    .get(recording) as Entry | undefined;
}

function entriesOf(project: Project, step: string, direction: Direction): Entry[] {
  return project
    .sql('SELECT id, step, recording FROM history WHERE step = ? AND undone = ?')
    .all(step, undoneBefore(direction)) as Entry[];
}

/** Marking a recording as done vouches for it as it stands, so earlier steps are undone or redone only `from` within it. */
function isOpen(project: Project, { id, recording }: Entry, direction: Direction, from?: number): boolean {
  const vouched = project
    .sql("SELECT iif(status = 'done', doneAfter, 0) FROM recordings WHERE id = ?")
    .pluck()
    .get(recording) as number;
  return nextEntry(project, recording, direction)?.id === id && (recording === from || id > vouched);
}

function hasOpenSettings(step: StepRow, direction: Direction): boolean {
  return step.settings !== null && step.settingsUndone === undoneBefore(direction);
}

function canUndoOrRedo(project: Project, step: StepRow, direction: Direction, from?: number): boolean {
  const entries = entriesOf(project, step.id, direction);
  const here = entries.find(({ recording }) => recording === from);
  if (here) return isOpen(project, here, direction, from);
  return hasOpenSettings(step, direction) || entries.some((entry) => isOpen(project, entry, direction));
}

function latestStep(project: Project, direction: Direction, from?: number): StepRow | undefined {
  const column = RECENCY[direction];
  const before = project.sql(`${selectSteps(direction)} WHERE ${column} < ? ORDER BY ${column} DESC LIMIT 1`);
  let step = before.get(Number.MAX_SAFE_INTEGER) as StepRow | undefined;
  while (step && !canUndoOrRedo(project, step, direction, from)) step = before.get(step.recency) as StepRow | undefined;
  return step;
}

/** How far undo looks beyond the recording's own steps. */
export type Reach =
  /** Not at all. */
  | 'recording'
  /** To the project's last step, if that was asked of the whole corpus. */
  | 'corpus'
  /** To the last of the steps that a window made, wherever that was; if it has none left, to the project's last. */
  | { own: readonly string[] };

function nextStep(project: Project, direction: Direction, from: number | undefined, reach: Reach): StepRow | undefined {
  const entry = from === undefined ? undefined : nextEntry(project, from, direction);
  const here = entry && readStep(project, entry.step, direction);
  if (reach === 'recording') return here;
  const own = (reach === 'corpus' ? [] : reach.own)
    .flatMap((id) => readStep(project, id, direction) ?? [])
    .sort((a, b) => b.recency - a.recency)
    .find((step) => step.recency > 0 && canUndoOrRedo(project, step, direction, from));
  const other = own ?? latestStep(project, direction, from);
  const isInReach = other && (reach !== 'corpus' || other.corpusWide);
  return isInReach && other.recency > (here?.recency ?? 0) ? other : here;
}

/** What undo and redo would take back or bring back. */
export function nextLabels(project: Project, recording: number): Record<Direction, string | null> {
  const label = (direction: Direction): string | null =>
    nextStep(project, direction, recording, 'corpus')?.label ?? null;
  return { undo: label('undo'), redo: label('redo') };
}

/** How much undo or redo would have to do, in bytes of history and in recordings. */
export function nextStepSize(
  project: Project,
  from: number,
  direction: Direction,
  reach: Reach = 'corpus',
): { bytes: number; recordings: number } {
  return project
    .sql('SELECT total(length(changes)) AS bytes, count(*) AS recordings FROM history WHERE step IS ?')
    .get(nextStep(project, direction, from, reach)?.id ?? null) as { bytes: number; recordings: number };
}

function inverted(changes: readonly RecordingChange[]): RecordingChange[] {
  return changes
    .toReversed()
    .flatMap((change): RecordingChange[] =>
      changesTiers(change)
        ? invert([change])
        : [{ ...change, before: change.after, after: change.before } as StateChange],
    );
}

const marksAsDone = (changes: readonly RecordingChange[]): boolean =>
  changes.some((change) => change.kind === 'recording' && change.after.status === 'done');

/** A step that changes a status is small, so the large ones need not be unpacked. */
const MOST_STATUS_BYTES = 1024;

/** The latest entry in force that marked a recording as done. */
function lastMarkingAsDone(project: Project, recording: number): number | undefined {
  const entries = project
    .sql('SELECT id, changes FROM history WHERE recording = ? AND undone = 0 AND length(changes) <= ? ORDER BY id DESC')
    .all(recording, MOST_STATUS_BYTES) as { id: number; changes: Buffer }[];
  return entries.find(({ changes }) => marksAsDone(unpackChanges(changes)))?.id;
}

function undoOrRedoEntry(project: Project, { id, recording }: Entry, direction: Direction): Applied {
  const oriented = (changes: RecordingChange[]): RecordingChange[] =>
    direction === 'undo' ? inverted(changes) : changes;
  const changes = unpackChanges(project.sql('SELECT changes FROM history WHERE id = ?').pluck().get(id) as Buffer);
  const applied = writeChanges(project, recording, oriented(changes));
  project.sql('UPDATE history SET undone = NOT undone WHERE id = ?').run(id);
  if (changes.every(changesTiers)) return applied;
  project.sql('UPDATE history SET changes = ? WHERE id = ?').run(packChanges(oriented(applied.changes)), id);
  // The step that marks a recording as done does not vouch for itself.
  if (marksAsDone(applied.changes))
    project
      .sql('UPDATE recordings SET doneAfter = ? WHERE id = ?')
      .run((lastMarkingAsDone(project, recording) ?? id) - 1, recording);
  return applied;
}

function undoOrRedoSettings(project: Project, step: StepRow, direction: Direction): void {
  const { before, after }: Patch<Settings> = JSON.parse(step.settings ?? '');
  const [expected, wanted] = direction === 'undo' ? [after, before] : [before, after];
  writeSettings(project, patchOf(readSettings(project), wanted, expected).after);
  project.sql('UPDATE steps SET settingsUndone = NOT settingsUndone WHERE id = ?').run(step.id);
}

/** Undoes or redoes a step in every recording where it is the next one. `from` is the recording that the user is in. */
export function undoOrRedoStep(project: Project, id: string, direction: Direction, from?: number): UndoOutcome {
  return project.write(() => {
    const step = readStep(project, id, direction);
    if (!step) return { label: '', applied: [], skipped: 0 };
    const entries = entriesOf(project, id, direction);
    const applied = entries
      .filter((entry) => isOpen(project, entry, direction, from))
      .map((entry) => undoOrRedoEntry(project, entry, direction));
    keepDistinct(
      project,
      applied.map(({ recording }) => recording),
    );
    if (hasOpenSettings(step, direction)) undoOrRedoSettings(project, step, direction);
    const last = project.sql('SELECT max(undoneAt) FROM steps WHERE undoneAt IS NOT NULL').pluck().get() as
      | number
      | null;
    project.sql('UPDATE steps SET undoneAt = ? WHERE id = ?').run(direction === 'undo' ? (last ?? 0) + 1 : null, id);
    return { label: step.label, applied, skipped: entries.length - applied.length };
  });
}

/** Undoes what was last done, or redoes what was last undone, as seen from a recording if one is open. */
export function undoOrRedo(
  project: Project,
  from: number | undefined,
  direction: Direction,
  reach: Reach = 'corpus',
): UndoOutcome | undefined {
  return project.write(() => {
    const step = nextStep(project, direction, from, reach);
    return step && undoOrRedoStep(project, step.id, direction, from);
  });
}
