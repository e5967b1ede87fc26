import type { Token } from '../../core/corpus/label-index.ts';
import { openRecording } from './document.ts';
import { play } from './sound/player.ts';
import { useEditor } from './store.ts';
import { around, lengthOf, middleOf } from './view.ts';

const CONTEXT_SECONDS = 0.4;
const POINT_SECONDS = 0.15;

/** Opens a token's recording with the token selected, and plays it. */
export async function openToken(token: Pick<Token, 'recording' | 'tier' | 'start' | 'end'>): Promise<void> {
  const selection = { start: token.start, end: token.end };
  const view = around(middleOf(token), lengthOf(token) / 2 + CONTEXT_SECONDS);
  const isShown = await openRecording(token.recording, { view, selection, tier: token.tier });
  if (isShown && !useEditor.getState().recording?.problem)
    await play(lengthOf(token) > 0 ? selection : around(token.start, POINT_SECONDS));
}
