import { applyRetiming, type Retimed } from '../../../core/annotation/aligned.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import type { RecordingChange } from '../../project/changes.ts';
import type { Project } from '../../project/project.ts';
import { analysisChange, changesTiers } from '../../project/state-changes.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { utteranceMarksOf, withOwnCandidates } from './own-candidates.ts';

export interface RefreshedTier {
  tierName: string;
  retimed?: Packed<Retimed[]>;
  analysis?: Packed<Analysis>;
}

function refreshChanges(project: Project, grid: Grid, refreshed: RefreshedTier): RecordingChange[] {
  const now = tierNamed(grid, refreshed.tierName);
  if (!now) return [];
  const moves = refreshed.retimed ? applyRetiming(grid, now, unpack(refreshed.retimed)) : [];
  if (!refreshed.analysis) return moves;
  const analysis = withOwnCandidates(unpack(refreshed.analysis), utteranceMarksOf(grid, now.name));
  const moved = tierNamed(applyChanges(grid, moves), refreshed.tierName) ?? now;
  const proposals = applyCandidates(grid, moved, analysis.candidates, analysis.threshold, analysis.method);
  return [...moves, ...proposals, ...analysisChange(project, now.id, analysis)];
}

export default onProject((project, { assignment, tiers }: { assignment: Assignment; tiers: RefreshedTier[] }) =>
  commitAutomatic(project, assignment, (grid) => {
    const changes: RecordingChange[] = [];
    for (const tier of tiers)
      changes.push(...refreshChanges(project, applyChanges(grid, changes.filter(changesTiers)), tier));
    return changes;
  }),
);
