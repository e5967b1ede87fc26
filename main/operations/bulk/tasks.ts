import { acceptMarks } from '../../../core/annotation/boundary-edits.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { applyReplacements, type Replacement } from '../../../core/corpus/replace.ts';
import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export const storeAcceptance = onProject(
  (
    project,
    { assignment, least, tiers }: { assignment: Assignment; least: number; tiers?: number[] },
  ): Committed & { accepted: number } => {
    const times = new Set<number>();
    const committed = commitAutomatic(project, assignment, (grid) => {
      times.clear();
      return grid.tiers
        .filter(({ id }) => tiers?.includes(id) ?? true)
        .flatMap((tier) => {
          const sure = tier.marks.filter((mark) => !isChecked(mark) && (mark.confidence ?? 0) >= least);
          for (const { time } of sure) times.add(time);
          return acceptMarks(tier, sure, 'bulk');
        });
    });
    return { ...committed, accepted: committed.outcome === 'changed' ? times.size : 0 };
  },
);

export const storeReplacements = onProject(
  (project, input: { assignment: Assignment; found: Packed<Replacement[]> }) => {
    const found = unpack(input.found);
    return commitAutomatic(project, input.assignment, (grid) => applyReplacements(grid, found));
  },
);
