import { makeBackup } from '../project/backups.ts';
import { onProject } from './on-project.ts';

export default onProject((project): void => makeBackup(project.path));
