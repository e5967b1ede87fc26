import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { exportedText, exportFile, type FileExport, obstacleAt } from './export-file.ts';

export const planFile = onProject((project, { recording, path, format }: FileExport) => ({
  obstacle: obstacleAt(project, path),
  losses: format.startsWith('textgrid') ? [] : exportedText(project, { recording, path, format }).losses,
}));

/** `approvals` has the hashes of the files that may be replaced, which can be as many as the recordings. */
export const writeFile = onProject((project, input: FileExport & { approvals: Packed<string> }) =>
  exportFile(project, input, ({ hash }) => unpack(input.approvals).includes(hash)),
);
