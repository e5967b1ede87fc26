import type { Change } from '../../core/annotation/change.ts';
import type { Grid } from '../../core/annotation/tier.ts';
import type { Applied } from '../../main/project/changes.ts';
import { readGrid } from '../../main/project/grids.ts';
import { commit, type UndoStep } from '../../main/project/history.ts';
import type { Project } from '../../main/project/project.ts';

/** Commits the changes that `edit` derives from the grid as it is at this moment, so they cannot conflict. */
export function editGrid(
  project: Project,
  recording: number,
  step: UndoStep,
  edit: (grid: Grid) => Change[],
): Applied | undefined {
  return project.write(() => commit(project, recording, step, edit(readGrid(project, recording))));
}
