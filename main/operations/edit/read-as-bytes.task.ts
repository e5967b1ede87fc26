import { encodeWithGrid } from '../../../core/annotation/grid-bytes.ts';
import { onProject } from '../../workspace/on-project.ts';
import { readForEditing } from './editing.ts';

export default onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeWithGrid(readForEditing(project, input)),
);
