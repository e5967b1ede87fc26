import type { Annotation } from '../../../core/annotation/annotation.ts';
import { annotationOf } from '../../../core/annotation/exchange.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import { adoptOwner, ownTiers } from '../../../core/annotation/speaker-edits.ts';
import type { OwnedTier } from '../../../core/annotation/speakers.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid } from '../../project/grids.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { withChannels } from './channels.ts';

export { readSpeakerFile } from '../../files/speaker-table.ts';

export const readOwnTiers = onProject((project, recording: number) => {
  const grid = readGrid(project, recording);
  return pack(annotationOf({ ...grid, tiers: ownTiers(grid) }));
});

export async function findOwners(input: { audioPath: string; annotation: Packed<Annotation> }): Promise<OwnedTier[]> {
  const { tiers } = await withChannels(input, withRoles(unpack(input.annotation)));
  return tiers.map(({ name, role, channel }) => ({ name, role, channel }));
}

export const storeOwners = onProject(
  (project, { assignment, owners }: { assignment: Assignment; owners: OwnedTier[] }) =>
    commitAutomatic(project, assignment, (grid) =>
      owners.flatMap((owner) => {
        const tier = tierNamed(grid, owner.name);
        return tier ? adoptOwner(tier, owner) : [];
      }),
    ),
);
