import { proposeHere } from '../../editor/propose.ts';
import { hasRecording } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { showDialog } from '../../state/shell.ts';

export const proposeCommands: Command[] = anywhere(
  when(hasRecording, [
    { id: 'propose', title: 'Propose boundaries…', keys: ['Ctrl+P'], run: () => showDialog({ name: 'propose' }) },
    { id: 'propose-again', title: 'Propose here, as last time', keys: ['F7'], run: proposeHere },
  ]),
);
