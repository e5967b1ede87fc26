import type { Change } from '../../../core/annotation/change.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import type { Applied } from '../../project/changes.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readEvenIfRemoved, readRecording } from '../../project/recordings.ts';
import { changesTiers } from '../../project/state-changes.ts';
import { type Direction, nextLabels, nextStepSize, type Reach, undoOrRedo } from '../../project/undo.ts';

/** Up to these sizes, the main thread answers sooner than a worker would, and is not held for long. */
export const MOST_MARKS_ON_MAIN_THREAD = 10_000;
const MOST_ON_MAIN_THREAD = { bytes: 2 ** 14, recordings: 8 };

type History = ReturnType<typeof nextLabels>;

/** A recording's revision before and after a write: a window's proof that it missed nothing. */
interface Receipt {
  previous: number;
  revision: number;
}

export interface UndoRequest {
  from: number;
  direction: Direction;
  reach?: Reach;
}

interface TierChanges {
  recording: number;
  changes: Change[];
}

export interface UndoReport extends Receipt {
  label: string | null;
  applied: TierChanges | null;
  others: number;
  skipped: number;
  history: History;
  /** Whether `applied` is all that changed in this recording. */
  onlyTiers: boolean;
  /** The one recording that changed, if that is another. */
  elsewhere: TierChanges | null;
}

export function readForEditing(
  project: Project,
  { id, problem }: Pick<Recording, 'id' | 'problem'>,
): { recording: Recording; grid: Grid; history: History } {
  return project.read(() => ({
    recording: { ...readRecording(project, id), problem },
    grid: readGrid(project, id),
    history: nextLabels(project, id),
  }));
}

/** Runs `work` as one transaction. */
export function withReceipt(project: Project, id: number, work: () => void): Receipt {
  return project.write(() => {
    const previous = readEvenIfRemoved(project, id).revision;
    work();
    return { previous, revision: readEvenIfRemoved(project, id).revision };
  });
}

export function isSmallStep(project: Project, { from, direction, reach }: UndoRequest): boolean {
  const { bytes, recordings } = nextStepSize(project, from, direction, reach);
  return bytes <= MOST_ON_MAIN_THREAD.bytes && recordings <= MOST_ON_MAIN_THREAD.recordings;
}

/** Undoes or redoes, and tells the window what it has to show. */
export function undoOrRedoFrom(project: Project, { from, direction, reach }: UndoRequest): UndoReport {
  const inTiers = ({ recording, changes }: Applied): TierChanges => ({
    recording,
    changes: changes.filter(changesTiers),
  });
  return project.write(() => {
    let made: ReturnType<typeof undoOrRedo>;
    const receipt = withReceipt(project, from, () => {
      made = undoOrRedo(project, from, direction, reach);
    });
    const here = made?.applied.find(({ recording }) => recording === from);
    const elsewhere = made?.applied.filter((each) => each !== here) ?? [];
    return {
      label: made?.label ?? null,
      applied: here ? inTiers(here) : null,
      others: elsewhere.length,
      skipped: made?.skipped ?? 0,
      history: nextLabels(project, from),
      ...receipt,
      onlyTiers: here?.changes.every(changesTiers) ?? true,
      elsewhere: !here && elsewhere.length === 1 ? inTiers(elsewhere[0]) : null,
    };
  });
}
