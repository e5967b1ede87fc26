import { splitStopChanges } from '../../../core/annotation/split-stops.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { TierStops } from './find-releases.task.ts';

export default onProject((project, { assignment, found }: { assignment: Assignment; found: Packed<TierStops[]> }) => {
  let tiers: ReturnType<typeof splitStopChanges>[] = [];
  const committed = commitAutomatic(project, assignment, (grid) => {
    tiers = unpack(found).flatMap(({ tier: name, stops }) => {
      const tier = tierNamed(grid, name);
      return tier ? [splitStopChanges(grid, tier, stops)] : [];
    });
    return tiers.flatMap(({ changes }) => changes);
  });
  const total = (kind: 'split' | 'unreleased'): number =>
    committed.outcome === 'changed' ? tiers.reduce((sum, tier) => sum + tier[kind], 0) : 0;
  return { ...committed, split: total('split'), unreleased: total('unreleased') };
});
