import { type Command, when } from '../state/commands/command.ts';
import { type Measure, tell } from './measures.ts';
import { useSlice } from './slice.ts';
import { hasSound } from './store.ts';

function query(measure: Measure, name: string, key: string): Command {
  return { id: `get-${measure}`, title: `Get ${name}`, keys: [key], run: () => tell(measure) };
}

export const queryCommands: Command[] = when(hasSound, [
  query('F1', 'first formant', 'F1'),
  query('F2', 'second formant', 'F2'),
  query('F3', 'third formant', 'F3'),
  query('F4', 'fourth formant', 'F4'),
  query('f0', 'pitch', 'F5'),
  query('intensity', 'intensity', 'F8'),
  {
    id: 'slice',
    title: 'Spectral slice',
    keys: ['Ctrl+L'],
    isOn: () => useSlice.getState().isShown,
    run: () => useSlice.setState(({ isShown }) => ({ isShown: !isShown })),
    apart: true,
  },
]);
