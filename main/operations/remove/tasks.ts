import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import type { RecordingPatch } from '../../project/recordings.ts';
import { keepDistinct } from '../../project/removal.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';

/** Takes a recording out of the list, or puts it back. */
export const storeRemoval = onProject(
  (project, { assignment, patch }: { assignment: Assignment; patch: RecordingPatch }) =>
    project.write((): Committed => {
      const committed = commitAutomatic(project, { ...assignment, mayBeRemoved: true }, (_, now) =>
        fieldsChange(now, patch),
      );
      keepDistinct(project, [assignment.recording]);
      return committed;
    }),
);
