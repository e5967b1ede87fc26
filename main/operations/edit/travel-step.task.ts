import { type Direction, travelStep } from '../../project/undo.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, { step, direction }: { step: string; direction: Direction }) => {
  const { applied, skipped, label } = travelStep(project, step, direction);
  return { changed: applied.length, skipped, label };
});
