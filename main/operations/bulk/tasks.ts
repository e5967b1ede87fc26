import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { applyReplacements, type Replacement } from '../../../core/corpus/replace.ts';
import { acceptUnseen } from '../../../core/corpus/review.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export const storeAcceptance = onProject(
  (
    project,
    { assignment, least, tiers }: { assignment: Assignment; least: number; tiers?: number[] },
  ): Committed & { accepted: number } => {
    let accepted = 0;
    const committed = commitAutomatic(project, assignment, (grid) => {
      const made = acceptUnseen(
        ownTiers(grid).filter(({ id }) => tiers?.includes(id) ?? true),
        least,
      );
      accepted = made.accepted;
      return made.changes;
    });
    return { ...committed, accepted: committed.outcome === 'changed' ? accepted : 0 };
  },
);

export const storeReplacements = onProject(
  (project, input: { assignment: Assignment; found: Packed<Replacement[]> }) => {
    const found = unpack(input.found);
    return commitAutomatic(project, input.assignment, (grid) => applyReplacements(grid, found));
  },
);
