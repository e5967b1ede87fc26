import { randomUUID } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type Change, invert } from '../../core/annotation/change.ts';
import type { Grid } from '../../core/annotation/tier.ts';
import { type Applied, writeChanges } from './changes.ts';
import { readGrid } from './grids.ts';
import type { Project } from './project.ts';

/** One step of undo. It may change many recordings, each in its own transaction. */
export interface UndoStep {
  id: string;
  label: string;
}

export type Direction = 'undo' | 'redo';

export interface Travel {
  label: string;
  applied: Applied[];
  /** Recordings of the step that have since been edited or marked as done, and so were left as they are. */
  skipped: number;
}

interface Entry {
  id: number;
  step: string;
  label: string;
}

export function newUndoStep(label: string): UndoStep {
  return { id: randomUUID(), label };
}

/** Makes the changes and records them for undo. A step that is sent again, after a lost answer, is made only once. */
export function commit(
  project: Project,
  recording: number,
  step: UndoStep,
  changes: readonly Change[],
): Applied | undefined {
  return project.write(() => {
    const isKnown = project.sql('SELECT 1 FROM history WHERE step = ? AND recording = ?').get(step.id, recording);
    if (isKnown || changes.length === 0) return undefined;
    const applied = writeChanges(project, recording, changes);
    project.sql('DELETE FROM history WHERE recording = ? AND undone = 1').run(recording);
    project
      .sql('INSERT INTO history (step, label, recording, changes) VALUES (?, ?, ?, ?)')
      .run(step.id, step.label, recording, deflateRawSync(JSON.stringify(applied.changes), { level: 1 }));
    return applied;
  });
}

/** Commits the changes that `edit` derives from the grid as it is at this moment, so they cannot conflict. */
export function editGrid(
  project: Project,
  recording: number,
  step: UndoStep,
  edit: (grid: Grid) => Change[],
): Applied | undefined {
  return project.write(() => commit(project, recording, step, edit(readGrid(project, recording))));
}

function nextEntry(project: Project, recording: number, direction: Direction): Entry | undefined {
  const which = direction === 'undo' ? 'undone = 0 ORDER BY id DESC' : 'undone = 1 ORDER BY id';
  return project.sql(`SELECT id, step, label FROM history WHERE recording = ? AND ${which} LIMIT 1`).get(recording) as
    | Entry
    | undefined;
}

/** What undo and redo would take back or bring back. */
export function nextLabels(project: Project, recording: number): Record<Direction, string | null> {
  const label = (direction: Direction): string | null => nextEntry(project, recording, direction)?.label ?? null;
  return { undo: label('undo'), redo: label('redo') };
}

/**
 * Undoes or redoes a step in every recording where it is the next one. Marking a recording as done vouches for
 * the steps before, so those are undone only `from` within it.
 */
export function travelStep(project: Project, step: string, direction: Direction, from?: number): Travel {
  return project.write(() => {
    const travel: Travel = { label: '', applied: [], skipped: 0 };
    const undone = Number(direction === 'undo');
    const recordings = project
      .sql('SELECT recording FROM history WHERE step = ? AND undone != ?')
      .pluck()
      .all(step, undone);
    for (const recording of recordings as number[]) {
      const entry = nextEntry(project, recording, direction);
      const vouched = project
        .sql("SELECT iif(status = 'done', doneAfter, 0) FROM recordings WHERE id = ?")
        .pluck()
        .get(recording) as number;
      if (entry?.step !== step || (undone && recording !== from && entry.id <= vouched)) {
        travel.skipped++;
        continue;
      }
      const packed = project.sql('SELECT changes FROM history WHERE id = ?').pluck().get(entry.id) as Buffer;
      const changes: Change[] = JSON.parse(inflateRawSync(packed, { maxOutputLength: 2 ** 29 }).toString());
      travel.applied.push(writeChanges(project, recording, undone ? invert(changes) : changes));
      travel.label = entry.label;
      project.sql('UPDATE history SET undone = ? WHERE id = ?').run(undone, entry.id);
    }
    return travel;
  });
}

/** Undoes or redoes a recording's next step, if it has one. */
export function travel(project: Project, recording: number, direction: Direction): Travel | undefined {
  return project.write(() => {
    const entry = nextEntry(project, recording, direction);
    return entry && travelStep(project, entry.step, direction, recording);
  });
}
