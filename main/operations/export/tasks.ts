import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { exportFile, type FileExport, isOwnOrAbsent, type PlannedFile, planFile } from './export-file.ts';

export const checkFile = onProject((project, file: FileExport): Pick<PlannedFile, 'obstacle' | 'losses'> => {
  if (file.format.startsWith('textgrid') && isOwnOrAbsent(project, file.path)) return { losses: [] };
  const { obstacle, losses } = planFile(project, file);
  return { obstacle, losses: file.format.startsWith('textgrid') ? [] : losses };
});

/** `approvals` has the hashes of the files that may be replaced, which can be as many as the recordings. */
export const writeFile = onProject((project, input: FileExport & { approvals: Packed<string> }) =>
  exportFile(project, input, ({ hash }) => unpack(input.approvals).includes(hash)),
);
