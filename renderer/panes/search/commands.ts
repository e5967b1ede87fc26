import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { showLeft } from '../../state/panes.ts';
import { hasProject } from '../../state/project.ts';

export const searchCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'search',
      title: 'Search and replace',
      keys: ['Ctrl+Shift+F', 'Alt+Shift+2'],
      run: () => showLeft('search'),
    },
  ]),
);
