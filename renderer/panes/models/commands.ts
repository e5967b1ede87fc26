import { anywhere, type Command } from '../../state/commands/command.ts';
import { showModels } from './store.ts';

export const largeModelCommands: Command[] = anywhere([
  { id: 'large-models', title: 'Models for drafting…', keys: ['Ctrl+Shift+F7'], run: showModels },
]);
