import { applyChanges } from '../../../core/annotation/change.ts';
import { InputError } from '../../../core/errors.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { planRetyping, type Retyping, retypingChanges } from './retyping.ts';
import { basisOf, type SpeakerAlignment, wordsAndPhones } from './store-alignment.ts';

interface Input {
  assignment: Assignment;
  retyping: Retyping;
  result: Packed<SpeakerAlignment>;
}

export default onProject((project, { assignment, retyping, result }: Input) => {
  const { aligned, basis } = unpack(result);
  return commitAutomatic(project, assignment, (grid) => {
    const plan = planRetyping(grid, retyping, readSettings(project));
    if (basisOf(wordsAndPhones(applyChanges(grid, plan.releases), plan.targets)) !== basis)
      throw new InputError('The tiers were edited while these words were being aligned. Type them again.');
    return retypingChanges(grid, plan, retyping, aligned);
  });
});
