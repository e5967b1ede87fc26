import { encodeWithGrid } from '../../../core/annotation/grid-bytes.ts';
import { type Direction, undoOrRedoStep } from '../../project/undo.ts';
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

export const undoOrRedoById = onProject((project, { step, direction }: { step: string; direction: Direction }) => {
  const { applied, skipped, label } = undoOrRedoStep(project, step, direction);
  return { changed: applied.length, skipped, label };
});
