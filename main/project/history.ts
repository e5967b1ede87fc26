import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type Applied, type RecordingChange, writeChanges } from './changes.ts';
import type { Project } from './project.ts';
import { readSettings, type Settings, writeSettings } from './settings.ts';
import { type Patch, patchOf } from './state-changes.ts';

/** One step of undo. It may change many recordings, each in its own transaction, and the settings. */
export interface UndoStep {
  id: string;
  label: string;
  /** Whether it was asked of the corpus, so that it can be undone from any recording, even one that it did not change. */
  corpusWide?: boolean;
}

export function newUndoStep(label: string, corpusWide = false): UndoStep {
  return { id: randomUUID(), label, corpusWide };
}

const deflated = (json: string | Buffer): Buffer => deflateRawSync(json, { level: 1 });
const inflated = (packed: Buffer): Buffer => inflateRawSync(packed, { maxOutputLength: 2 ** 29 });

export function packChanges(changes: readonly RecordingChange[]): Buffer {
  return deflated(JSON.stringify(changes));
}

export function unpackChanges(packed: Buffer): RecordingChange[] {
  return JSON.parse(inflated(packed).toString());
}

export function isEntered(project: Project, step: string): boolean {
  return project.sql('SELECT 1 FROM steps WHERE id = ?').get(step) !== undefined;
}

/** Enters a step at its first change. What was undone before it can then be redone only within its own recording. */
function enter(project: Project, { id, label, corpusWide }: UndoStep): void {
  if (isEntered(project, id)) return;
  project.sql('UPDATE steps SET undoneAt = NULL WHERE undoneAt IS NOT NULL').run();
  project.sql('INSERT INTO steps (id, label, corpusWide) VALUES (?, ?, ?)').run(id, label, corpusWide ? 1 : 0);
}

function forgetUndone(project: Project, recording: number): void {
  const steps = project.sql('DELETE FROM history WHERE recording = ? AND undone = 1 RETURNING step').all(recording);
  const forget = project.sql(
    'DELETE FROM steps WHERE id = :step AND settings IS NULL AND NOT EXISTS (SELECT 1 FROM history WHERE step = :step)',
  );
  for (const step of steps) forget.run(step);
}

export function isCommitted(project: Project, recording: number, step: UndoStep): boolean {
  return project.sql('SELECT 1 FROM history WHERE step = ? AND recording = ?').get(step.id, recording) !== undefined;
}

/**
 * Makes the changes and records them for undo. A step that is sent again, after a lost answer, is made only once.
 * `packed` saves packing them while the project is locked.
 */
export function commit(
  project: Project,
  recording: number,
  step: UndoStep,
  changes: readonly RecordingChange[],
  packed?: Buffer,
): Applied | undefined {
  return project.write(() => {
    if (changes.length === 0 || isCommitted(project, recording, step)) return undefined;
    const applied = writeChanges(project, recording, changes);
    forgetUndone(project, recording);
    enter(project, step);
    project
      .sql('INSERT INTO history (step, label, recording, changes) VALUES (?, ?, ?, ?)')
      .run(
        step.id,
        step.label,
        recording,
        packed && isDeepStrictEqual(applied.changes, changes) ? packed : packChanges(applied.changes),
      );
    return applied;
  });
}

/**
 * Makes more changes in a step that has changed the recording already. They take its place in the history, so undo
 * still takes back a person's later edits first, and what they have undone can still be redone. The changes must
 * therefore touch nothing that those edits touched.
 */
export function extend(
  project: Project,
  recording: number,
  step: UndoStep,
  changes: readonly RecordingChange[],
): Applied | undefined {
  return project.write(() => {
    if (changes.length === 0) return undefined;
    const row = 'step = ? AND recording = ?';
    const earlier = project.sql(`SELECT changes FROM history WHERE ${row}`).pluck().get(step.id, recording) as Buffer;
    const applied = writeChanges(project, recording, changes);
    // As text, since parsing an hour's marks would hold the project's lock for long.
    const all = Buffer.concat([
      inflated(earlier).subarray(0, -1),
      Buffer.from(
        applied.changes
          .map((change) => `,${JSON.stringify(change)}`)
          .join('')
          .concat(']'),
      ),
    ]);
    project.sql(`UPDATE history SET changes = ? WHERE ${row}`).run(deflated(all), step.id, recording);
    return applied;
  });
}

/** Whether a step's changes to a recording have been made, and not undone. */
export function stands(project: Project, recording: number, step: UndoStep): boolean {
  const found = project.sql('SELECT 1 FROM history WHERE step = ? AND recording = ? AND undone = 0');
  return found.get(step.id, recording) !== undefined;
}

/** Changes settings as a part of a step. It gives whether any differed. */
export function commitSettings(project: Project, step: UndoStep, wanted: Partial<Settings>): boolean {
  return project.write(() => {
    const { before, after } = patchOf(readSettings(project), wanted);
    if (Object.keys(after).length === 0) return false;
    writeSettings(project, after);
    enter(project, step);
    const stored = project.sql('SELECT settings FROM steps WHERE id = ?').pluck().get(step.id) as string | null;
    const earlier: Partial<Patch<Settings>> = JSON.parse(stored ?? '{}');
    const patch = { before: { ...before, ...earlier.before }, after: { ...earlier.after, ...after } };
    project.sql('UPDATE steps SET settings = ?, settingsUndone = 0 WHERE id = ?').run(JSON.stringify(patch), step.id);
    return true;
  });
}

/** The name on the boundary that was checked last, if one has been since the history began. */
export function lastChecker(project: Project): string | undefined {
  for (const packed of project.sql('SELECT changes FROM history WHERE undone = 0 ORDER BY id DESC').pluck().iterate())
    for (const change of unpackChanges(packed as Buffer)) {
      if (change.kind !== 'marks') continue;
      const known = new Set(change.remove.map(({ time, checker }) => `${time} ${checker}`));
      const checked = change.add.find(({ time, checker }) => checker && !known.has(`${time} ${checker}`));
      if (checked) return checked.checker;
    }
  return undefined;
}
