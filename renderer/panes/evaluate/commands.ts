import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { useShell } from '../../state/shell.ts';

export const evaluateCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'evaluate',
      title: 'Evaluate methods',
      keys: ['Alt+Shift+7'],
      run: () => useShell.setState({ centre: 'evaluate' }),
    },
  ]),
);
