import { onProject } from './on-project.ts';

export default onProject((project): boolean => project.checkpoint());
