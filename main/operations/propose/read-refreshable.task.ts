import { type FreeRun, freeRuns } from '../../../core/annotation/aligned.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { readAnalysis } from '../../project/analyses.ts';
import { readGrid } from '../../project/grids.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Choice } from './propose-project.ts';

interface Refreshable {
  tierName: string;
  /** How the model made the unlabelled proposals, if any are open. */
  choice?: Choice;
  /** The labelled ones. */
  runs?: Packed<FreeRun[]>;
}

/** Each speaker's tier of phones in which the model has open proposals. */
export default onProject(
  (project, { recording, phoneTier }: { recording: number; phoneTier: string }): Refreshable[] => {
    const grid = readGrid(project, recording);
    return tiersCalled(ownTiers(grid), phoneTier).flatMap((tier) => {
      const madeBy = (method: string): boolean => tier.marks.some((mark) => !isChecked(mark) && mark.method === method);
      const last = madeBy('neural') ? readAnalysis(project, tier.id) : undefined;
      const choice =
        last?.method === 'neural'
          ? { method: last.method, options: last.options, threshold: last.threshold }
          : undefined;
      const runs = madeBy('aligner') ? freeRuns(grid, tier, 0, tier.marks.length) : [];
      return choice || runs.length > 0
        ? [{ tierName: tier.name, choice, runs: runs.length > 0 ? pack(runs) : undefined }]
        : [];
    });
  },
);
