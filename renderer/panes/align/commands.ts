import { hasRecording, selectedTier, useEditor } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { showInspector } from '../../state/panes.ts';
import { align, realign, splitStops } from './actions.ts';

export const alignCommands: Command[] = anywhere(
  when(hasRecording, [
    { id: 'transcript', title: 'Align a transcript…', keys: ['Alt+Shift+T'], run: () => showInspector('text') },
    { id: 'align', title: 'Align this recording', keys: ['Ctrl+Shift+D'], run: () => align('recording') },
    {
      id: 'align-selection',
      title: 'Align the selection…',
      keys: ['Alt+D'],
      run: () => align('selection'),
      enabled: () => useEditor.getState().selection.start < useEditor.getState().selection.end,
    },
    { id: 'align-all', title: 'Align all recordings', keys: ['Ctrl+Shift+L'], run: () => align('corpus') },
    {
      id: 'split-stops',
      title: 'Split stops into closure and release',
      keys: ['Ctrl+Shift+B'],
      run: () => splitStops('recording'),
    },
    {
      id: 'split-all-stops',
      title: 'Split stops in all recordings',
      keys: ['Ctrl+Shift+H'],
      run: () => splitStops('corpus'),
    },
  ]),
);

export const realignCommands: Command[] = when(hasRecording, [
  {
    id: 'realign',
    title: 'Realign the proposals around it',
    keys: ['Alt+R'],
    run: realign,
    enabled: () => selectedTier() !== undefined,
    apart: true,
  },
]);
