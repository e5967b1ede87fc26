import type { Annotation } from '../../../core/annotation/annotation.ts';
import { withRoles } from '../../../core/annotation/roles.ts';
import type { OwnedTier } from '../../../core/annotation/speakers.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { withChannels } from './channels.ts';

export default async function findOwners(input: {
  audioPath: string;
  annotation: Packed<Annotation>;
}): Promise<OwnedTier[]> {
  const { tiers } = await withChannels(input, withRoles(unpack(input.annotation)));
  return tiers.map(({ name, role, channel }) => ({ name, role, channel }));
}
