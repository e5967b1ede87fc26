import { encodeWithGrid } from '../../../core/annotation/grid-bytes.ts';
import { type Direction, travelStep } from '../../project/undo.ts';
import { encodeJson } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { readForEditing, type TravelRequest, travelFrom } from './editing.ts';

export const readAsJson = onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeJson(readForEditing(project, input)),
);

export const readAsBytes = onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeWithGrid(readForEditing(project, input)),
);

export const travelInWorker = onProject((project, request: TravelRequest) => encodeJson(travelFrom(project, request)));

export const travelJobStep = onProject((project, { step, direction }: { step: string; direction: Direction }) => {
  const { applied, skipped, label } = travelStep(project, step, direction);
  return { changed: applied.length, skipped, label };
});
