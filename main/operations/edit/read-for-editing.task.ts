import { encodeJson } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { readForEditing } from './editing.ts';

export default onProject((project, input: Parameters<typeof readForEditing>[1]) =>
  encodeJson(readForEditing(project, input)),
);
