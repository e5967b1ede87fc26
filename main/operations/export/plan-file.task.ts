import { onProject } from '../../workspace/on-project.ts';
import { exportedText, type FileExport, obstacleAt } from './export-file.ts';

export default onProject((project, { recording, path, format }: FileExport) => ({
  obstacle: obstacleAt(project, path),
  losses: format.startsWith('textgrid') ? [] : exportedText(project, { recording, path, format }).losses,
}));
