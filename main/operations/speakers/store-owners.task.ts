import { adoptOwner } from '../../../core/annotation/speaker-edits.ts';
import type { OwnedTier } from '../../../core/annotation/speakers.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, { assignment, owners }: { assignment: Assignment; owners: OwnedTier[] }) =>
  commitAutomatic(project, assignment, (grid) =>
    owners.flatMap((owner) => {
      const tier = tierNamed(grid, owner.name);
      return tier ? adoptOwner(tier, owner) : [];
    }),
  ),
);
