import type { Status } from '../api/types.ts';
import { openRecording } from '../editor/document.ts';
import { setFields } from '../editor/edit.ts';
import { useEditor } from '../editor/store.ts';
import { runJob } from '../project/jobs.ts';
import { openPath } from '../project/open.ts';
import { useProject } from '../project/store.ts';
import { acousticSettings } from '../shell/display.ts';
import { pick } from '../shell/pick.ts';
import { listedRecordings } from './listing.ts';

const AUDIO_EXTENSIONS = 'wav flac aif aiff aifc au sph nist mp3 ogg oga opus'.split(' ');

export async function openFolder(): Promise<void> {
  const path = await pick({ kind: 'folder', title: 'Open a folder of recordings' });
  if (path) await openPath(path);
}

export async function openFile(): Promise<void> {
  const path = await pick({
    kind: 'file',
    title: 'Open a recording or project',
    extensions: ['juncture', ...AUDIO_EXTENSIONS],
  });
  if (path) await openPath(path);
}

export async function importAnnotation(): Promise<void> {
  const recording = useEditor.getState().recording?.id;
  const path = await pick({ kind: 'file', title: 'Import an annotation into this recording' });
  if (path && recording) await runJob('importFile', { recording, path });
}

/** A folder relinks every missing recording that is in it. */
export async function relink(kind: 'file' | 'folder'): Promise<void> {
  const recording = useEditor.getState().recording?.id;
  const path = await pick({
    kind,
    title: kind === 'file' ? 'Where is this recording’s audio?' : 'Which folder holds the missing audio?',
    extensions: AUDIO_EXTENSIONS,
  });
  if (path && recording) await runJob('relink', { recording, path });
}

export async function measureToFile(): Promise<void> {
  const path = await pick({
    kind: 'save',
    title: 'Measure every labelled interval',
    name: `${useProject.getState().name}.csv`,
    extensions: ['csv'],
  });
  if (path) await runJob('measure', { path, acoustics: acousticSettings() });
}

/** Goes through the recordings in the order of the list. */
export async function stepRecording(direction: -1 | 1): Promise<void> {
  const listed = listedRecordings();
  const next = listed[listed.findIndex(({ id }) => id === useEditor.getState().recording?.id) + direction];
  if (next) await openRecording(next.id);
}

export async function markRecording(status: Status): Promise<void> {
  const { recording } = useEditor.getState();
  if (!recording) return;
  setFields(recording.id, { status: status === 'flagged' && recording.status === status ? 'progress' : status });
  if (status === 'done') await stepRecording(1);
}
