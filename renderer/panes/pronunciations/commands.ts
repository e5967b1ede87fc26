import { PHONES } from '../../../core/phones/phonetic-words.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject, useProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { changePronunciation } from './actions.ts';

const hasWords = (): boolean => hasProject() && useProject.getState().settings.language !== PHONES;

export const pronunciationCommands: Command[] = anywhere(
  when(hasWords, [
    { id: 'pronunciation', title: 'Change a word’s pronunciation…', keys: ['Alt+G'], run: changePronunciation },
    { id: 'letters', title: 'Table of letters…', keys: ['Alt+Shift+J'], run: () => showDialog({ name: 'letters' }) },
  ]),
);
