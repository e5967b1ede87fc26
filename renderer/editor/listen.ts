import { useDisplay } from '../state/display.ts';
import { setCursor } from './selection.ts';
import { isPlaying, play, stop, usePlayhead } from './sound/player.ts';
import { selectedBoundary, useEditor } from './store.ts';

/** Praat's Tab: plays the selection, or from the cursor on; while playing, it stops and puts the cursor there. */
export async function playOrStop(): Promise<void> {
  const { selection, view, grid } = useEditor.getState();
  const isCursor = selection.start === selection.end;
  if (isPlaying()) {
    const heard = usePlayhead.getState();
    stop();
    if (isCursor && selectedBoundary() < 0 && heard !== null) setCursor(heard);
    return;
  }
  const isInView = selection.start >= view.start && selection.start < view.end;
  await play(isCursor ? { start: isInView ? selection.start : view.start, end: grid.end } : selection);
}

/** Plays a short stretch before the cursor, after it, or both. */
export function playAround(side: 'before' | 'after' | 'both'): Promise<void> {
  const { start, end } = useEditor.getState().selection;
  const reach = useDisplay.getState().aroundMs / 1000;
  return play({ start: side === 'after' ? end : start - reach, end: side === 'before' ? start : end + reach });
}
