import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { runJob } from '../../state/jobs.ts';
import { focusPane } from '../../state/panes.ts';
import { hasProject } from '../../state/project.ts';
import { useShell } from '../../state/shell.ts';

function showSpeakers(): void {
  useShell.setState({ centre: 'speakers' });
  focusPane('centre-pane');
}

export const speakersCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'speakers', title: 'Speakers', keys: ['Alt+Shift+8'], run: showSpeakers },
    {
      id: 'find-speakers',
      title: 'Find speakers and channels',
      keys: ['Alt+Shift+9'],
      run: () => runJob('findSpeakers', {}),
    },
  ]),
);
