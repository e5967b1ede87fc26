import { type FreeRun, freeRuns } from '../../../core/annotation/aligned.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { readAnalysis } from '../../project/analyses.ts';
import { readGrid } from '../../project/grids.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Choice } from './propose-project.ts';

interface Refreshable {
  /** How the model made the unlabelled proposals, if any are open. */
  choice?: Choice;
  /** The labelled ones. */
  runs?: Packed<FreeRun[]>;
}

export default onProject((project, { recording, phoneTier }: { recording: number; phoneTier: string }): Refreshable => {
  const grid = readGrid(project, recording);
  const tier = tierNamed(grid, phoneTier);
  if (!tier) return {};
  const madeBy = (method: string): boolean => tier.marks.some((mark) => !isChecked(mark) && mark.method === method);
  const last = madeBy('neural') ? readAnalysis(project, tier.id) : undefined;
  const runs = madeBy('aligner') ? freeRuns(grid, tier, 0, tier.marks.length) : [];
  return {
    choice:
      last?.method === 'neural' ? { method: last.method, options: last.options, threshold: last.threshold } : undefined,
    runs: runs.length > 0 ? pack(runs) : undefined,
  };
});
