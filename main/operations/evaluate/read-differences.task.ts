import { plainTier } from '../../../core/annotation/exchange.ts';
import { counterpartsOf, settlingTime } from '../../../core/annotation/reconcile.ts';
import { differences } from '../../../core/scoring/agreement.ts';
import { readGrid } from '../../project/grids.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { ComparisonRequest } from './compare-labellers.ts';

interface DifferencesRequest extends ComparisonRequest {
  recording: number;
  recordingName: string;
  most: number;
}

/** The user's tier and a colleague's, if the recording has both, with at `most` so many differences that are not settled. */
export default onProject((project, input: DifferencesRequest) => {
  const grid = readGrid(project, input.recording);
  const both = counterpartsOf(grid, input.tier, input.labeller);
  if (!both) return undefined;
  const pair = { reference: plainTier(grid, both.mine), proposed: plainTier(grid, both.theirs) };
  const settled = new Set(both.theirs.rejected);
  const unsettled = differences(pair, input.toleranceSeconds).filter(
    (difference) => !settled.has(settlingTime(grid, both.theirs, difference)),
  );
  const { recording, recordingName, most } = input;
  const placed = unsettled.slice(0, most).map((difference) => ({ ...difference, recording, recordingName }));
  return { pair: pack(pair), differences: pack(placed), count: placed.length };
});
