import { clearLeftovers } from '../project/leftovers.ts';
import { onProject } from './on-project.ts';

export default onProject(clearLeftovers);
