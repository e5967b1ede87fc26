import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { useShell } from '../../state/shell.ts';

export const plotsCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'plots', title: 'Plots', keys: ['Alt+Shift+6'], run: () => useShell.setState({ centre: 'plots' }) },
  ]),
);
