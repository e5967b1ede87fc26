import { hasSound } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { withPeopleKnown } from '../speakers/actions.ts';
import { selectedVowel } from './analyses.ts';

export const measureCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'measure',
      title: 'Measure to CSV…',
      keys: ['Alt+Shift+M'],
      run: () => withPeopleKnown(() => showDialog({ name: 'measure' })),
    },
  ]),
);

export const formantCommands: Command[] = [
  {
    id: 'choose-formants',
    title: 'Choose the vowel’s formants…',
    keys: ['Ctrl+Shift+K'],
    enabled: () => hasSound() && selectedVowel() !== undefined,
    run(): void {
      const vowel = selectedVowel();
      if (vowel) showDialog({ name: 'formants', vowel });
    },
  },
];
