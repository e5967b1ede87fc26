import type { Status } from '../../api/types.ts';
import { openRecording } from '../../editor/document.ts';
import { setFields } from '../../editor/edit.ts';
import { hasRecording, selectedTier, useEditor } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { runJob } from '../../state/jobs.ts';
import { showLeft } from '../../state/panes.ts';
import { pick } from '../../state/pick.ts';
import { hasProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { listedRecordings } from './listing.ts';

async function importAnnotation(): Promise<void> {
  const recording = useEditor.getState().recording?.id;
  const path = await pick({ kind: 'file', title: 'Import an annotation into this recording' });
  if (path && recording) await runJob('importFile', { recording, path });
}

async function importTranscripts(kind: 'file' | 'folder'): Promise<void> {
  const path = await pick({ kind, title: kind === 'file' ? 'A table of transcripts' : 'A folder of transcripts' });
  if (path) await runJob('importTranscripts', { path });
}

/** The selected tier is taken in too, in case the file's phones have a name of their own. */
function takeAsProposals(isForAll: boolean): Promise<unknown> {
  const { recording } = useEditor.getState();
  const selected = selectedTier(useEditor.getState());
  const tier = selected?.role === 'utterances' ? undefined : selected?.name;
  return runJob('rateImported', { recordings: isForAll || !recording ? undefined : [recording.id], tier });
}

/** Goes through the recordings in the order of the list. */
async function stepRecording(direction: -1 | 1): Promise<void> {
  const listed = listedRecordings();
  const next = listed[listed.findIndex(({ id }) => id === useEditor.getState().recording?.id) + direction];
  if (next) await openRecording(next.id);
}

async function markRecording(status: Status): Promise<void> {
  const { recording } = useEditor.getState();
  if (!recording) return;
  setFields(recording.id, { status: status === 'flagged' && recording.status === status ? 'progress' : status });
  if (status === 'done') await stepRecording(1);
}

export const importCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'rescan', title: 'Look for new files', keys: ['Alt+Shift+R'], run: () => runJob('rescan', {}) },
    {
      id: 'import',
      title: 'Import an annotation…',
      keys: ['Alt+Shift+I'],
      run: importAnnotation,
      enabled: hasRecording,
      apart: true,
    },
    {
      id: 'import-table',
      title: 'Import a table of transcripts…',
      keys: ['Alt+Shift+G'],
      run: () => importTranscripts('file'),
    },
    {
      id: 'import-folder',
      title: 'Import a folder of transcripts…',
      keys: ['Alt+Shift+H'],
      run: () => importTranscripts('folder'),
    },
    {
      id: 'take-as-proposals',
      title: 'Take imported boundaries as proposals',
      keys: ['Shift+F3'],
      run: () => takeAsProposals(false),
      enabled: hasRecording,
    },
    {
      id: 'take-all-as-proposals',
      title: 'Take them as proposals in all recordings',
      keys: ['Alt+Shift+F3'],
      run: () => takeAsProposals(true),
    },
  ]),
);

function askToRemove(): void {
  const { recording } = useEditor.getState();
  if (recording) showDialog({ name: 'remove', recording });
}

export const removalCommands: Command[] = when(hasProject, [
  {
    id: 'remove-recording',
    title: 'Remove this recording…',
    keys: ['Alt+Delete'],
    run: askToRemove,
    enabled: hasRecording,
    apart: true,
  },
  {
    id: 'removed-recordings',
    title: 'Removed recordings…',
    keys: ['Alt+Shift+Delete'],
    run: () => showDialog({ name: 'removed' }),
    global: true,
  },
]);

export const recordingCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'previous-recording',
      title: 'Previous recording',
      keys: ['Ctrl+Up'],
      repeats: true,
      run: () => stepRecording(-1),
      apart: true,
    },
    { id: 'next-recording', title: 'Next recording', keys: ['Ctrl+Down'], repeats: true, run: () => stepRecording(1) },
    {
      id: 'done',
      title: 'Mark as done and go on',
      keys: ['Alt+Shift+Enter'],
      run: () => markRecording('done'),
      enabled: hasRecording,
    },
    {
      id: 'flag',
      title: 'Flag or unflag',
      keys: ['Alt+Shift+F'],
      run: () => markRecording('flagged'),
      enabled: hasRecording,
    },
    { id: 'recordings', title: 'Recordings', keys: ['Alt+Shift+1'], run: () => showLeft('recordings'), apart: true },
  ]),
);
