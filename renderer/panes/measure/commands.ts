import { correctPitch } from '../../editor/own-measures.ts';
import { hasSound } from '../../editor/store.ts';
import { anywhere, type Command, when } from '../../state/commands/command.ts';
import { runJob } from '../../state/jobs.ts';
import { hasProject } from '../../state/project.ts';
import { showDialog } from '../../state/shell.ts';
import { measuredCeiling } from '../plots/vowels.ts';
import { withPeopleKnown } from '../speakers/actions.ts';
import { selectedVowel } from './analyses.ts';
import { showVoiceOnset } from './voice-onset.ts';

async function showMethods(): Promise<void> {
  const { result } = await runJob('report', {});
  if (result) showDialog({ name: 'methods', markdown: result.markdown });
}

export const measureCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'measure',
      title: 'Measure to CSV…',
      keys: ['Alt+Shift+M'],
      run: () => withPeopleKnown(() => showDialog({ name: 'measure' })),
    },
    { id: 'methods', title: 'Methods, for a paper…', keys: ['Ctrl+Shift+F2'], run: showMethods },
  ]),
);

export const syllableCommands: Command[] = anywhere(
  when(hasProject, [
    {
      id: 'syllables',
      title: 'Add syllables to all recordings',
      keys: ['Ctrl+Shift+F3'],
      run: () => runJob('syllables', {}),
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
      if (vowel) showDialog({ name: 'formants', vowel, measuredHz: measuredCeiling(vowel) });
    },
  },
  ...when(hasSound, [
    { id: 'voice-onset', title: 'Voice onset time…', keys: ['Ctrl+Shift+V'], run: showVoiceOnset },
    { id: 'halve-pitch', title: 'Halve the pitch', keys: ['Shift+F5'], run: () => correctPitch('halved'), apart: true },
    { id: 'double-pitch', title: 'Double the pitch', keys: ['Alt+Shift+F5'], run: () => correctPitch('doubled') },
    { id: 'unvoice-pitch', title: 'Unvoice the pitch', keys: ['Alt+F5'], run: () => correctPitch('unvoiced') },
    { id: 'restore-pitch', title: 'Restore the pitch', keys: ['Ctrl+Shift+F5'], run: () => correctPitch('as tracked') },
  ]),
];
