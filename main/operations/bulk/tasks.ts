import type { CountedChanges } from '../../../core/annotation/change.ts';
import { signed } from '../../../core/annotation/checkers.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { applyReplacements, type Replacement } from '../../../core/corpus/replace.ts';
import { acceptUnseen } from '../../../core/corpus/review.ts';
import { withUtterancesRetyped } from '../../../core/corpus/utterance-text.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { Project } from '../../project/project.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

type Counted = Committed & { count: number };

/** Commits changes that know how many boundaries or labels they are about. */
function commitCounted(project: Project, assignment: Assignment, derive: (grid: Grid) => CountedChanges): Counted {
  let count = 0;
  const committed = commitAutomatic(project, assignment, (grid) => {
    const derived = derive(grid);
    count = derived.count;
    return derived.changes;
  });
  return { ...committed, count: committed.outcome === 'changed' ? count : 0 };
}

export const storeAcceptance = onProject(
  (project, input: { assignment: Assignment; least: number; tiers?: number[]; checker: string }): Counted =>
    commitCounted(project, input.assignment, (grid) => {
      const tiers = ownTiers(grid).filter(({ id }) => input.tiers?.includes(id) ?? true);
      const { changes, count } = acceptUnseen(tiers, input.least);
      return { changes: signed(changes, input.checker), count };
    }),
);

export const storeReplacements = onProject(
  (project, input: { assignment: Assignment; found: Packed<Replacement[]> }): Counted => {
    const found = unpack(input.found);
    return commitCounted(project, input.assignment, (grid) => {
      const { changes, count } = applyReplacements(grid, found);
      return { changes: withUtterancesRetyped(grid, changes, readSettings(project)), count };
    });
  },
);
