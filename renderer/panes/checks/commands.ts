import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { showLeft } from '../../state/panes.ts';
import { hasProject } from '../../state/project.ts';

export const checksCommands: Command[] = anywhere(
  when(hasProject, [{ id: 'checks', title: 'Checks', keys: ['Alt+Shift+3'], run: () => showLeft('checks') }]),
);
