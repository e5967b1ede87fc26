import type { Change } from '../../core/annotation/change.ts';
import { signed } from '../../core/annotation/checkers.ts';
import type { RecordingChange } from './changes.ts';
import { commit, isCommitted, type UndoStep } from './history.ts';
import type { Project } from './project.ts';
import { type RecordingPatch, readRecording, updateRecording } from './recordings.ts';
import { followingSpeakers } from './speakers.ts';
import { rebased } from './stale-edits.ts';
import { fieldsChange } from './state-changes.ts';

/** Commits a person's edit, made to the tiers as a window last saw them. The first one puts a recording in progress. */
export function commitEdit(
  project: Project,
  id: number,
  step: UndoStep,
  changes: readonly Change[],
  sensitivity?: { tier: number; threshold: number },
  checker = '',
): void {
  project.write(() => {
    if (isCommitted(project, id, step)) return;
    const recording = readRecording(project, id);
    const all: RecordingChange[] = signed(rebased(project, id, changes), checker);
    if (sensitivity)
      all.push({ kind: 'threshold', tier: sensitivity.tier, before: null, after: sensitivity.threshold });
    if (all.length > 0 && recording.status === 'todo') all.push(...fieldsChange(recording, { status: 'progress' }));
    if (all.some(({ kind }) => kind === 'tier'))
      followingSpeakers(project, recording, step, () => commit(project, id, step, all));
    else commit(project, id, step, all);
  });
}

/** Sets a recording's own fields. Given a step, a change of status can be undone. */
export function setFields(
  project: Project,
  id: number,
  patch: RecordingPatch,
  expected: RecordingPatch,
  step?: UndoStep,
): void {
  project.write(() => {
    if (!step) return updateRecording(project, id, patch, expected);
    const { status, ...rest } = patch;
    updateRecording(project, id, rest, expected);
    commit(project, id, step, fieldsChange(readRecording(project, id), { status }));
  });
}
