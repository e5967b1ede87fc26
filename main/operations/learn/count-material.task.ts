import { tiersCalled } from '../../../core/annotation/speakers.ts';
import { type Material, materialOf, NO_MATERIAL, sumOfMaterial } from '../../../core/learning/material.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import { listRecordings } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { MOST_PIECES } from './pieces.ts';

/** Each open project has this thread to itself, so a recording is read again only when it has changed. */
const counted = new Map<number, { version: string; material: Material }>();

/** How much there is to learn from, up to about as much as learning takes in. */
export default onProject((project, _: undefined): Material => {
  const { phoneTier, wordTier } = readSettings(project);
  let total = NO_MATERIAL;
  for (const { id, revision, status, problem, boundaries, proposals, bulk } of listRecordings(project)) {
    if (total.pieces >= MOST_PIECES) break;
    if (problem || boundaries === proposals + bulk) continue;
    const version = JSON.stringify([revision, phoneTier, wordTier]);
    const count = (): Material =>
      tiersCalled(readTierInfos(project, id), phoneTier).length > 0
        ? materialOf(readGrid(project, id), { phoneTier, wordTier }, status === 'done')
        : NO_MATERIAL;
    const known = counted.get(id);
    const material = known?.version === version ? known.material : count();
    counted.set(id, { version, material });
    total = sumOfMaterial(total, material);
  }
  return total;
});
