import { applyRetiming, type Retimed } from '../../../core/annotation/aligned.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { applyCandidates } from '../../../core/annotation/proposals.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import type { Analysis } from '../../project/analyses.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { analysisChange } from '../../project/state-changes.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

interface Refreshed {
  assignment: Assignment;
  phoneTier: string;
  retimed?: Packed<Retimed[]>;
  analysis?: Packed<Analysis>;
}

export default onProject((project, input: Refreshed) =>
  commitAutomatic(project, input.assignment, (grid) => {
    const now = tierNamed(grid, input.phoneTier);
    if (!now) return [];
    const moves = input.retimed ? applyRetiming(grid, now, unpack(input.retimed)) : [];
    if (!input.analysis) return moves;
    const analysis = unpack(input.analysis);
    const moved = tierNamed(applyChanges(grid, moves), input.phoneTier) ?? now;
    const proposals = applyCandidates(grid, moved, analysis.candidates, analysis.threshold, analysis.method);
    return [...moves, ...proposals, ...analysisChange(project, now.id, analysis)];
  }),
);
