import { annotationOf } from '../../../core/annotation/exchange.ts';
import { edgesOfGrid } from '../../../core/measuring/edges.ts';
import { readGrid } from '../../project/grids.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, recording: number) => {
  const grid = readGrid(project, recording);
  return pack({ annotation: annotationOf(grid), edges: edgesOfGrid(grid) });
});
