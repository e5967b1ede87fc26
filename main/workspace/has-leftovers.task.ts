import { hasLeftovers } from '../project/leftovers.ts';
import { onProject } from './on-project.ts';

export default onProject(hasLeftovers);
