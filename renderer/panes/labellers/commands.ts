import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { showLeft } from '../../state/panes.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { showDialog, useShell } from '../../state/shell.ts';
import { chooseVersion, hasDifference, stepDifference } from './differences.ts';
import { askName, takeBack } from './team.ts';

export const teamCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'hand-out',
      title: 'Hand out to a colleague…',
      keys: ['Shift+F7'],
      run: () => showDialog({ name: 'handout' }),
      apart: true,
    },
    { id: 'take-back', title: 'Take a handout back…', keys: ['Shift+F8'], run: takeBack },
    {
      id: 'your-name',
      title: 'Your name…',
      keys: ['Shift+F4'],
      run: askName,
      enabled: () => !useProject.getState().handout?.labeller,
    },
  ]),
);

export const labellersCommands: Command[] = anywhere(
  when(hasProject, [
    { id: 'labellers', title: 'Compare labellers', keys: ['Alt+Shift+4'], run: () => showLeft('labellers') },
  ]),
);

export const differenceCommands: Command[] = when(
  () => hasProject() && useShell.getState().left === 'labellers',
  [
    {
      id: 'next-difference',
      title: 'Between labellers: next difference',
      keys: ['Alt+]', 'Alt+PageDown'],
      run: () => stepDifference(1),
      apart: true,
    },
    {
      id: 'previous-difference',
      title: 'Between labellers: previous difference',
      keys: ['Alt+[', 'Alt+PageUp'],
      run: () => stepDifference(-1),
    },
    {
      id: 'keep-mine',
      title: 'Between labellers: keep mine',
      keys: ['Alt+Y'],
      run: () => chooseVersion('mine'),
      enabled: hasDifference,
    },
    {
      id: 'take-theirs',
      title: 'Between labellers: take theirs',
      keys: ['Alt+O'],
      run: () => chooseVersion('theirs'),
      enabled: hasDifference,
    },
  ],
);
