// The tiers of a speaker who is silent in the view are folded away. The rows must hold still under the user's hands, so
// tiers go only when the view has moved and come to rest, and nothing changes during a drag or while a label is typed.
import { tiersOfSilentSpeakers } from '../../core/annotation/silent-speakers.ts';
import { useDisplay } from '../state/display.ts';
import { useFolding } from './rows.ts';
import { type EditorState, useEditor } from './store.ts';

/** A view that moves again within this time is being scrolled or zoomed. */
const REST_MS = 250;

let movedAt = Number.NEGATIVE_INFINITY;
let resting: ReturnType<typeof setTimeout> | undefined;

/** Unfolds the tiers of those who speak and, with `mayFold`, folds the others'. In a pause, the rows stay as they are. */
function refold(mayFold: boolean): void {
  const { grid, view, tier, isDragging, isTyping } = useEditor.getState();
  if (isDragging || isTyping) return;
  const { silent: before } = useFolding.getState();
  const found = useDisplay.getState().foldsSilent ? tiersOfSilentSpeakers(grid, view) : [];
  const silent = (found?.map(({ id }) => id) ?? before).filter((id) => id !== tier && (mayFold || before.includes(id)));
  if (silent.join() !== before.join()) useFolding.setState({ silent });
}

function followView({ view, recording }: EditorState, before: EditorState): void {
  const isJump = recording?.id !== before.recording?.id || view.start > before.view.end || view.end < before.view.start;
  const isAtRest = isJump || performance.now() - movedAt > REST_MS;
  movedAt = performance.now();
  clearTimeout(resting);
  if (!isAtRest) resting = setTimeout(refold, REST_MS, true);
  refold(isAtRest);
}

export function followSilentSpeakers(): void {
  useEditor.subscribe((now, before) => {
    if (now.view !== before.view) followView(now, before);
    else if ((['grid', 'tier', 'isDragging', 'isTyping'] as const).some((key) => now[key] !== before[key]))
      refold(false);
  });
  useDisplay.subscribe((now, before) => now.foldsSilent !== before.foldsSilent && refold(true));
}
