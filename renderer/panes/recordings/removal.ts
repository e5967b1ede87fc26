import { openRecording } from '../../editor/document.ts';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { listedRecordings } from './listing.ts';

/** Removes recordings. If the open one is among them, the next in the list takes its place. */
export async function removeRecordings(recordings: number[]): Promise<void> {
  closeDialog();
  const listed = listedRecordings();
  const at = listed.findIndex(({ id }) => id === useEditor.getState().recording?.id);
  await runJob('removeRecordings', { recordings });
  const { recordings: left } = useProject.getState();
  const next = [...listed.slice(at + 1), ...listed.toReversed()].find(({ id }) => left.has(id));
  if (next && !useEditor.getState().recording) await openRecording(next.id);
}

export async function restoreRecording(id: number): Promise<void> {
  await runJob('restoreRecordings', { recordings: [id] });
  if (useProject.getState().recordings.has(id)) await openRecording(id);
}
