import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { analysisChange } from '../../project/state-changes.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

interface Input {
  assignment: Assignment;
  tierName: string;
  analysis: Packed<Analysis>;
}

/** Puts an analysis's proposals into the named tier as it is now, and tells how many are new. */
export default onProject((project, input: Input): Committed & { added: number } => {
  const analysis = unpack(input.analysis);
  let added = 0;
  const committed = commitAutomatic(project, input.assignment, (grid) => {
    const { tier, changes } = ensureTier(grid, input.tierName);
    const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
    added = proposals.reduce((sum, change) => sum + (change.kind === 'marks' ? change.add.length : 0), 0);
    return [...changes, ...proposals, ...analysisChange(project, tier.id, analysis)];
  });
  return { ...committed, added: committed.outcome === 'changed' ? added : 0 };
});
