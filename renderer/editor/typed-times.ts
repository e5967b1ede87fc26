import { reachableTime } from '../../core/annotation/boundary-edits.ts';
import type { Span } from '../../core/annotation/tier.ts';
import { readSpan, readTime } from '../../core/annotation/typed-time.ts';
import { InputError } from '../../core/errors.ts';
import { ask } from '../state/shell.ts';
import { moveTo, selectedHandles } from './boundaries.ts';
import { select } from './selection.ts';
import { useEditor } from './store.ts';
import { around, lengthOf, middleOf, zoomTo } from './view.ts';

const SELECTION_MARGIN = 1.2;

function spanMeant(text: string): Span {
  const { selection, grid } = useEditor.getState();
  return readSpan(text, selection.start, grid);
}

export async function goToTime(): Promise<void> {
  const text = await ask({
    title: 'Go to a time',
    label: 'Time',
    initial: useEditor.getState().selection.start.toFixed(4),
    action: 'Go',
    hint: 'Type a time in seconds, or as 1:02.5. Two times, as in 3.2 - 3.8, select the stretch between them.',
    check: spanMeant,
  });
  if (text === null) return;
  const [span, { view }] = [spanMeant(text), useEditor.getState()];
  select(span);
  if (span.start < view.start || span.end > view.end)
    zoomTo(around(middleOf(span), Math.max(lengthOf(view), SELECTION_MARGIN * lengthOf(span)) / 2));
}

/** A typed time is exact, so one that the boundary cannot reach is refused, where a drag would stop short. */
function timeMeant(text: string): number {
  const { selection, grid } = useEditor.getState();
  const [time, handles] = [readTime(text, selection.start), selectedHandles()];
  if (handles.length === 0) throw new InputError('No boundary is selected any more.');
  if (reachableTime(grid, handles, time) === time) return time;
  const [least, most] = [grid.start, grid.end].map((end) => reachableTime(grid, handles, end).toFixed(4));
  throw new InputError(`A boundary cannot pass its neighbours. Give a time from ${least} to ${most} s.`);
}

export async function typeBoundaryTime(): Promise<void> {
  const initial = useEditor.getState().selection.start.toFixed(4);
  const text = await ask({
    title: 'Move to a time',
    label: 'Time',
    initial,
    action: 'Move',
    hint: 'Type a time in seconds, or how far to move the boundary, as in +10 ms.',
    check: timeMeant,
  });
  if (text !== null && text !== initial) moveTo(timeMeant(text));
}
