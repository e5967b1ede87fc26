import { annotationOf } from '../../../core/annotation/exchange.ts';
import { readGrid } from '../../project/grids.ts';
import { pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, recording: number) => pack(annotationOf(readGrid(project, recording))));
