import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, { assignment, transcript }: { assignment: Assignment; transcript: string }) =>
  commitAutomatic(project, assignment, (_, recording) => fieldsChange(recording, { transcript })),
);
