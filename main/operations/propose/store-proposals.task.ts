import { applyChanges } from '../../../core/annotation/change.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { ensureTier } from '../../../core/annotation/tier-edits.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { RecordingChange } from '../../project/changes.ts';
import { analysisChange, changesTiers } from '../../project/state-changes.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { utteranceMarksOf, withOwnCandidates } from './own-candidates.ts';

export interface ProposedTier {
  tierName: string;
  analysis: Packed<Analysis>;
}

/** Puts each analysis's proposals into the named tier as it is now, and tells how many are new. */
export default onProject(
  (project, input: { assignment: Assignment; tiers: ProposedTier[] }): Committed & { added: number } => {
    let added = 0;
    const committed = commitAutomatic(project, input.assignment, (grid) => {
      const all: RecordingChange[] = [];
      added = 0;
      for (const { tierName, analysis: packed } of input.tiers) {
        const analysis = withOwnCandidates(unpack(packed), utteranceMarksOf(grid, tierName));
        const { tier, changes } = ensureTier(applyChanges(grid, all.filter(changesTiers)), tierName);
        const proposals = applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method);
        added += proposals.reduce((sum, change) => sum + (change.kind === 'marks' ? change.add.length : 0), 0);
        all.push(...changes, ...proposals, ...analysisChange(project, tier.id, analysis));
      }
      return all;
    });
    return { ...committed, added: committed.outcome === 'changed' ? added : 0 };
  },
);
