import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { learn } from './learn.ts';

export const modelCommands: Command[] = anywhere(
  when(hasProject, [{ id: 'learn', title: 'Learn from my corrections', keys: ['Alt+Shift+L'], run: learn }]),
);
