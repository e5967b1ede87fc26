import { hasRecording } from '../../editor/store.ts';
import { type Command, when } from '../../state/commands/command.ts';
import { showInspector } from '../../state/panes.ts';

export const ipaCommands: Command[] = when(hasRecording, [
  { id: 'ipa', title: 'IPA chart', keys: ['Alt+H'], run: () => showInspector('ipa') },
]);
