import { applyChanges } from '../../core/annotation/change.ts';
import { tierWithLostWork } from '../../core/annotation/checked.ts';
import type { Grid, Mark } from '../../core/annotation/tier.ts';
import { Conflict } from '../../core/errors.ts';
import type { RecordingChange } from './changes.ts';
import { readGrid } from './grids.ts';
import { commit, extend, packChanges, stands, type UndoStep } from './history.ts';
import type { Project } from './project.ts';
import { type Recording, readEvenIfRemoved, readRecording } from './recordings.ts';
import { changesTiers } from './state-changes.ts';

/** One recording's part in a job. */
export interface Assignment {
  step: UndoStep;
  recording: number;
  /** Whether it was marked as done already when the job was asked to work on it. */
  wasDone: boolean;
  /** Whether changing checked work is the very thing that the user asked for, as with replacing labels or importing. */
  editsCheckedWork: boolean;
  /** Whether the job has changed the recording already, and goes on. It is `overtaken` if that has been undone. */
  goesOn?: boolean;
  /** Whether it may be out of the list, as one that is to be brought back is. */
  mayBeRemoved?: boolean;
}

/** Changes, with the checked marks that they give up because the text around those has changed. */
export interface Derived {
  changes: RecordingChange[];
  lapsed: readonly Mark[];
}

export interface Committed {
  /** It was left alone if it was marked as `done` meanwhile, or if a person's edits have `overtaken` what the job had planned. */
  outcome: 'changed' | 'unchanged' | 'done' | 'overtaken';
  /** How many checks no longer hold, with a boundary that several tiers share counted once. */
  lapsed: number;
}

type Derive = (grid: Grid, recording: Recording) => RecordingChange[] | Derived | 'overtaken';

interface Plan extends Derived {
  /** Of the recording that it was made for. */
  revision: number;
  packed: Buffer;
}

function plan(
  project: Project,
  { step, recording: id, wasDone, editsCheckedWork, goesOn, mayBeRemoved }: Assignment,
  derive: Derive,
): Plan | 'done' | 'overtaken' {
  const recording = (mayBeRemoved ? readEvenIfRemoved : readRecording)(project, id);
  if (recording.status === 'done' && !wasDone) return 'done';
  if (goesOn && !stands(project, id, step)) return 'overtaken';
  const grid = readGrid(project, id);
  const derived = derive(grid, recording);
  if (derived === 'overtaken') return derived;
  const { changes, lapsed } = Array.isArray(derived) ? { changes: derived, lapsed: [] } : derived;
  const harmed = !editsCheckedWork && tierWithLostWork(grid, applyChanges(grid, changes.filter(changesTiers)), lapsed);
  if (harmed) throw new Conflict(`it was left alone, since checked work in tier "${harmed.name}" would have changed.`);
  return { changes, lapsed, revision: recording.revision, packed: packChanges(changes) };
}

/**
 * The one way in which a job changes a recording, unless that has been marked as done meanwhile. Changes that would
 * cost checked work, other than what they name as lapsed, are refused. `derive` is called before the project is
 * locked, so that people can go on saving, and again inside the transaction if the recording has changed by then.
 */
export function commitAutomatic(project: Project, assignment: Assignment, derive: Derive): Committed {
  const { step, recording: id } = assignment;
  const early = project.read(() => plan(project, assignment, derive));
  return project.write((): Committed => {
    const isCurrent = typeof early !== 'string' && early.revision === readEvenIfRemoved(project, id).revision;
    const planned = isCurrent ? early : plan(project, assignment, derive);
    if (typeof planned === 'string') return { outcome: planned, lapsed: 0 };
    const { changes, lapsed, packed } = planned;
    const applied = assignment.goesOn ? extend(project, id, step, changes) : commit(project, id, step, changes, packed);
    if (!applied) return { outcome: 'unchanged', lapsed: 0 };
    return {
      outcome: 'changed',
      lapsed: new Set(lapsed.map(({ time }) => time)).size,
    };
  });
}
