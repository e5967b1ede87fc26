import { onProject } from '../../workspace/on-project.ts';
import { takeIn } from './take-in.ts';

export default onProject(takeIn);
