import { type Assignment, type Committed, commitAutomatic } from '../../project/automatic-work.ts';
import { readRecording } from '../../project/recordings.ts';
import { fieldsChange, fileChange } from '../../project/state-changes.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { AnnotationFile } from './import-annotation.task.ts';
import { incoming } from './tier-changes.ts';

interface Input {
  assignment: Assignment;
  files: AnnotationFile[];
  /** Null for the user's own tiers. Only those can make the recording longer. */
  labeller: string | null;
}

export default onProject((project, { assignment, files, labeller }: Input): Committed & { warnings: string[] } => {
  const { extent, misfits, into } = incoming(files, readRecording(project, assignment.recording).duration);
  let warnings = misfits;
  const committed = commitAutomatic(project, assignment, (grid, recording) => {
    const end = labeller === null ? Math.max(grid.end, extent.end) : grid.end;
    const tiers = into({ ...grid, end }, labeller);
    warnings = [...misfits, ...tiers.warnings];
    if (labeller !== null) return tiers.changes;
    const isTheChangedFile = files.some(({ path }) => project.stored(path) === recording.changedFile);
    return [
      ...fieldsChange(recording, { end, changedFile: isTheChangedFile ? null : undefined }),
      ...tiers.changes,
      ...files.flatMap(({ path, hash }) => fileChange(project, path, { role: 'imported', hash })),
    ];
  });
  return { ...committed, warnings };
});
