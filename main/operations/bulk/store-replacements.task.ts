import { applyReplacements, type Replacement } from '../../../core/corpus/replace.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, input: { assignment: Assignment; found: Packed<Replacement[]> }) => {
  const found = unpack(input.found);
  return commitAutomatic(project, input.assignment, (grid) => applyReplacements(grid, found));
});
