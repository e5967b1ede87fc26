import type { IntervalTier } from '../../../core/annotation/annotation.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { intervalsOf } from '../../../core/annotation/exchange.ts';
import { type Grid, type Tier, tierNamed } from '../../../core/annotation/tier.ts';
import { evenSample } from '../../../core/learning/cutting.ts';
import { readGrid } from '../../project/grids.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { EvaluationRequest } from './evaluate-project.ts';

/** More than this would take long, and hardly change the scores. */
const MOST_RECORDINGS = 200;

export interface Case {
  recording: Recording;
  reference: Packed<IntervalTier>;
  /** Those that are to be scored, in the order asked. */
  tiers: Packed<IntervalTier>[];
}

function isCheckedThroughout(grid: Grid, tier: Tier, { status }: Recording): boolean {
  const [span] = checkedSpans(grid, tier, status === 'done');
  return span?.start === grid.start && span.end === grid.end;
}

/** The recordings that have every tier asked for, and a reference of which a person has seen every boundary. */
export default onProject((project, request: EvaluationRequest): { cases: Case[]; unchecked: number } =>
  project.read(() => {
    const names = [request.reference, ...request.tiers];
    const tiersIn = (grid: Grid): Tier[] => names.flatMap((name) => tierNamed(grid, name) ?? []);
    let unchecked = 0;
    const fit = readRecordings(project).filter((recording) => {
      if (recording.problem || (request.onlyDone && recording.status !== 'done')) return false;
      const grid = readGrid(project, recording.id);
      const tiers = tiersIn(grid);
      if (tiers.length < names.length) return false;
      const isFit = isCheckedThroughout(grid, tiers[0], recording);
      if (!isFit) unchecked++;
      return isFit;
    });
    const cases = evenSample(fit, MOST_RECORDINGS).map((recording) => {
      const grid = readGrid(project, recording.id);
      const [reference, ...tiers] = tiersIn(grid).map((tier) => pack(intervalsOf(grid, tier)));
      return { recording, reference, tiers };
    });
    return { cases, unchecked };
  }),
);
