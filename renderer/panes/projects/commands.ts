import { AUDIO_EXTENSIONS } from '../../../core/audio/extensions.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { pick } from '../../state/pick.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { closeProject, openPath, openSample } from './open.ts';

async function openFolder(): Promise<void> {
  const path = await pick({ kind: 'folder', title: 'Open a folder of recordings' });
  if (path) await openPath(path);
}

async function openFile(): Promise<void> {
  const path = await pick({
    kind: 'file',
    title: 'Open a recording or project',
    extensions: ['juncture', ...AUDIO_EXTENSIONS],
  });
  if (path) await openPath(path);
}

export const openCommands: Command[] = anywhere([
  { id: 'open-folder', title: 'Open a folder…', keys: ['Ctrl+Shift+O'], run: openFolder },
  { id: 'open-file', title: 'Open a recording or project…', keys: ['Alt+Shift+O'], run: openFile },
  { id: 'sample', title: 'Open the synthetic sample', keys: ['Alt+Shift+Y'], run: openSample },
]);

export const projectCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'backups',
      title: 'Backups…',
      keys: ['Alt+Shift+B'],
      run: () => showDialog({ name: 'backups', path: useProject.getState().path }),
      apart: true,
    },
    { id: 'close', title: 'Close the project', keys: ['Alt+Shift+W'], run: closeProject },
  ]),
);
