import { encodeWithGrid } from '../../../core/annotation/grid-bytes.ts';
import { type Direction, undoOrRedo, undoOrRedoStep } from '../../project/undo.ts';
import { encodeJson } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { readForEditing, type UndoRequest, undoOrRedoFrom } from './editing.ts';

export const readAsJson = onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeJson(readForEditing(project, input)),
);

export const readAsBytes = onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeWithGrid(readForEditing(project, input)),
);

export const undoOrRedoInWorker = onProject((project, request: UndoRequest) =>
  encodeJson(undoOrRedoFrom(project, request)),
);

/** A given step, or with none the last one, for a window that has no recording open. */
export const undoOrRedoInProject = onProject(
  (project, { step, direction, own }: { step?: string; direction: Direction; own: string[] }) => {
    const made =
      step === undefined
        ? undoOrRedo(project, undefined, direction, { own })
        : undoOrRedoStep(project, step, direction);
    return { changed: made?.applied.length ?? 0, skipped: made?.skipped ?? 0, label: made?.label ?? '' };
  },
);
