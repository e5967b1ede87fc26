import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { exportFile, type FileExport } from './export-file.ts';

/** `approvals` has the hashes of the files that may be replaced, which can be as many as the recordings. */
export default onProject((project, input: FileExport & { approvals: Packed<string> }) =>
  exportFile(project, input, ({ hash }) => unpack(input.approvals).includes(hash)),
);
