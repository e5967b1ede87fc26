import { hasRecording, useEditor } from '../../editor/store.ts';
import { lengthOf } from '../../editor/view.ts';
import type { Command } from '../../state/commands/command.ts';
import { anywhere, when } from '../../state/commands/command.ts';
import { showLeft } from '../../state/panes.ts';
import { hasProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { maskSelection } from './actions.ts';

export const maskCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'masks', title: 'Mask names for sharing', keys: ['Ctrl+Shift+P'], run: () => showLeft('masks'), apart: true },
    {
      id: 'mask-selection',
      title: 'Mask the selection',
      keys: ['Ctrl+Shift+Backspace'],
      run: maskSelection,
      enabled: () => hasRecording() && lengthOf(useEditor.getState().selection) > 0,
    },
    {
      id: 'masked-copies',
      title: 'Export masked copies…',
      keys: ['Ctrl+Shift+U'],
      run: () => showDialog({ name: 'masked-copies' }),
    },
  ]),
);
