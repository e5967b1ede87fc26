import { type Command, displaySwitch, repeating, when } from '../state/commands/command.ts';
import { BROAD_BAND_MS, NARROW_BAND_MS, setDisplay, useDisplay } from '../state/display.ts';
import { focusNextPane, paneWidths, type Side, togglePane } from '../state/panes.ts';
import { usePalette } from '../state/theme.ts';
import { playAround, playOrStop } from './listen.ts';
import { select, stepBoundary, stepInterval, stepTier } from './selection.ts';
import { play, SLOW_SPEED, stop } from './sound/player.ts';
import { nextChannel } from './speaker.ts';
import { type EditorState, hasRecording, useEditor } from './store.ts';
import { goToTime } from './typed-times.ts';
import { around, lengthOf, scrollBy, zoom, zoomBack, zoomTo } from './view.ts';

const state = (): EditorState => useEditor.getState();
const isRange = (): boolean => lengthOf(state().selection) > 0;
const PAGE_SHARE = 0.8;
const CURSOR_REACH_SECONDS = 0.1;

export const selectCommands: Command[] = when(hasRecording, [
  ...repeating([
    { id: 'previous-boundary', title: 'Previous boundary', keys: ['Left'], run: () => stepBoundary(-1) },
    { id: 'next-boundary', title: 'Next boundary', keys: ['Right'], run: () => stepBoundary(1) },
    { id: 'previous-proposal', title: 'Previous proposal', keys: ['Alt+,'], run: () => stepBoundary(-1, true) },
    { id: 'next-proposal', title: 'Next proposal', keys: ['Alt+.'], run: () => stepBoundary(1, true) },
    {
      id: 'previous-interval',
      title: 'Previous interval',
      keys: ['Alt+Left'],
      run: () => stepInterval(-1),
      apart: true,
    },
    { id: 'next-interval', title: 'Next interval', keys: ['Alt+Right'], run: () => stepInterval(1) },
    { id: 'previous-tier', title: 'Previous tier', keys: ['Alt+Up', 'Up'], run: () => stepTier(-1) },
    { id: 'next-tier', title: 'Next tier', keys: ['Alt+Down', 'Down'], run: () => stepTier(1) },
  ]),
  { id: 'select-view', title: 'All that is in view', keys: ['Alt+A'], run: () => select(state().view), apart: true },
  { id: 'go-to', title: 'Go to a time…', keys: ['Ctrl+Shift+G'], run: goToTime },
]);

const isNarrow = (): boolean => useDisplay.getState().windowMs > (BROAD_BAND_MS + NARROW_BAND_MS) / 2;

function paneSwitch(id: string, side: Side, title: string, ...keys: string[]): Command {
  return { id, title, keys, global: true, isOn: () => paneWidths()[side] > 0, run: () => togglePane(side) };
}

export const viewCommands: Command[] = [
  ...when(hasRecording, [
    { id: 'zoom-in', title: 'Zoom in', keys: ['Ctrl+I'], repeats: true, run: () => zoom(0.5) },
    { id: 'zoom-out', title: 'Zoom out', keys: ['Ctrl+O'], repeats: true, run: () => zoom(2) },
    {
      id: 'zoom-selection',
      title: 'Zoom to the selection',
      keys: ['Ctrl+N', 'Alt+N'],
      run: () => zoomTo(isRange() ? state().selection : around(state().selection.start, CURSOR_REACH_SECONDS)),
    },
    { id: 'show-all', title: 'Show all', keys: ['Ctrl+A'], run: () => zoomTo(state().grid) },
    { id: 'zoom-back', title: 'Zoom back', keys: ['Ctrl+B'], run: zoomBack },
    {
      id: 'page-back',
      title: 'Scroll back',
      keys: ['PageUp'],
      repeats: true,
      run: () => scrollBy(-PAGE_SHARE * lengthOf(state().view)),
    },
    {
      id: 'page-on',
      title: 'Scroll on',
      keys: ['PageDown'],
      repeats: true,
      run: () => scrollBy(PAGE_SHARE * lengthOf(state().view)),
    },
    { id: 'to-start', title: 'Scroll to the start', keys: ['Home'], run: () => scrollBy(-lengthOf(state().grid)) },
    { id: 'to-end', title: 'Scroll to the end', keys: ['End'], run: () => scrollBy(lengthOf(state().grid)) },
    { ...displaySwitch('overview', 'Overview', 'Alt+Shift+,'), apart: true },
    displaySwitch('waveform', 'Waveform', 'Alt+Shift+.', 'Alt+J'),
    displaySwitch('spectrogram', 'Spectrogram', 'Alt+S'),
    {
      id: 'narrow-band',
      title: 'Narrow band',
      keys: ['Alt+B'],
      isOn: isNarrow,
      run: () => setDisplay({ windowMs: isNarrow() ? BROAD_BAND_MS : NARROW_BAND_MS }),
    },
    displaySwitch('pitch', 'Pitch', 'Alt+P'),
    displaySwitch('formants', 'Formants', 'Alt+M'),
    displaySwitch('intensity', 'Intensity', 'Alt+I'),
    displaySwitch('pulses', 'Glottal pulses', 'Alt+F'),
    displaySwitch('curve', 'Change curve', 'Alt+U'),
    ...when(
      () => (state().recording?.channels ?? 1) > 1,
      [
        displaySwitch('stacked', 'Waveforms one above the other', 'Alt+V'),
        { id: 'next-channel', title: 'Next channel, for this speaker', keys: ['Alt+Shift+V'], run: nextChannel },
      ],
    ),
  ]),
  { ...paneSwitch('showLeft', 'left', 'Left pane', 'Ctrl+[', 'Alt+Shift+Home'), apart: true },
  paneSwitch('showInspector', 'inspector', 'Inspector', 'Ctrl+]', 'Alt+Shift+End'),
  {
    id: 'dark',
    title: 'Dark theme',
    keys: ['Alt+Shift+K'],
    global: true,
    isOn: () => usePalette.getState().isDark,
    run: () => setDisplay({ theme: usePalette.getState().isDark ? 'light' : 'dark' }),
  },
  { id: 'next-pane', title: 'Move the keys to the next pane', keys: ['F6'], global: true, run: focusNextPane },
];

export const playCommands: Command[] = when(hasRecording, [
  { id: 'play', title: 'Play the selection, or stop', keys: ['Tab'], run: playOrStop },
  { id: 'play-view', title: 'Play the window', keys: ['Shift+Tab'], run: () => play(state().view) },
  {
    id: 'play-around',
    title: 'Play around the boundary',
    keys: ['Space'],
    run: () => (isRange() ? play(state().selection) : playAround('both')),
  },
  { id: 'play-before', title: 'Play just before it', keys: ['Ctrl+,'], run: () => playAround('before') },
  { id: 'play-after', title: 'Play just after it', keys: ['Ctrl+.'], run: () => playAround('after') },
  { id: 'stop', title: 'Stop', keys: ['Esc'], run: stop },
  { ...displaySwitch('loop', 'Loop', 'Alt+L'), apart: true },
  {
    id: 'slow',
    title: 'Slow down',
    keys: ['Alt+W'],
    isOn: () => useDisplay.getState().speed < 1,
    run: () => setDisplay({ speed: useDisplay.getState().speed < 1 ? 1 : SLOW_SPEED }),
  },
]);
