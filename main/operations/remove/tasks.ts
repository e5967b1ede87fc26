import type { Assignment, Committed } from '../../project/automatic-work.ts';
import { commit } from '../../project/history.ts';
import { type RecordingPatch, readEvenIfRemoved } from '../../project/recordings.ts';
import { keepDistinct } from '../../project/removal.ts';
import { fieldsChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';

/** Takes a recording out of the list, or puts it back. */
export const storeRemoval = onProject(
  (project, { assignment: { recording, step }, patch }: { assignment: Assignment; patch: RecordingPatch }) =>
    project.write((): Committed => {
      const applied = commit(project, recording, step, fieldsChange(readEvenIfRemoved(project, recording), patch));
      keepDistinct(project, [recording]);
      return { outcome: applied ? 'changed' : 'unchanged', lapsed: 0 };
    }),
);
