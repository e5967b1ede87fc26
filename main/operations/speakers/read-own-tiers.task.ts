import { annotationOf } from '../../../core/annotation/exchange.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { readGrid } from '../../project/grids.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, recording: number) => {
  const grid = readGrid(project, recording);
  return pack(annotationOf({ ...grid, tiers: ownTiers(grid) }));
});
