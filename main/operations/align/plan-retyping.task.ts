import { applyChanges } from '../../../core/annotation/change.ts';
import { readGrid } from '../../project/grids.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { planOfStretches } from './plan-stretches.ts';
import { planRetyping, type Retyping } from './retyping.ts';

export default onProject((project, retyping: Retyping) => {
  const grid = readGrid(project, retyping.recording);
  const { targets, utterance, releases } = planRetyping(grid, retyping, readSettings(project));
  return planOfStretches(project, retyping.recording, applyChanges(grid, releases), targets, [utterance]);
});
