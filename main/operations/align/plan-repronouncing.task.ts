import { readGrid } from '../../project/grids.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { planOfStretches } from './plan-stretches.ts';
import { keyOfPlans, planRepronouncing, type Repronouncing } from './repronouncing.ts';

export default onProject((project, request: Repronouncing) => {
  const all = planRepronouncing(readGrid(project, request.recording), request, readSettings(project));
  const plans = all.filter(({ places }) => places.length > 0);
  return {
    plans: plans.map(({ grid, targets, places }) => planOfStretches(project, request.recording, grid, targets, places)),
    key: keyOfPlans(plans),
    tokens: all.reduce((sum, { tokens }) => sum + tokens.length, 0),
    left: all.reduce((sum, { left }) => sum + left, 0),
  };
});
