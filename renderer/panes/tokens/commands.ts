import type { Edge, ListedToken } from '../../../core/corpus/tokens/list.ts';
import { anywhere, type Command, repeating, when } from '../../state/commands/command.ts';
import { hasProject } from '../../state/project.ts';
import { focusEditor, TOKENS_ID, TOKENS_ORDER_ID, useShell } from '../../state/shell.ts';
import {
  acceptPage,
  isPageShown,
  nudgeEdge,
  removeEdge,
  split,
  startRelabelling,
  toggleLeftOut,
  toggleSkipped,
  undoOrRedoHere,
} from './editing.ts';
import { listAgain, reverseTokens } from './listing.ts';
import { choose, openInEditor, playToken, step, turnPage } from './moving.ts';
import { chosenToken, useSheet, useTokens } from './store.ts';

function showTokens(): void {
  useShell.setState({ centre: 'tokens' });
  requestAnimationFrame(focusEditor);
}

export const tokensCommands: Command[] = anywhere(
  when(hasProject, [{ id: 'tokens', title: 'Tokens side by side', keys: ['Ctrl+Shift+F6'], run: showTokens }]),
);

const isInTokens = (): boolean => hasProject() && useShell.getState().centre === 'tokens';

function inTokens(id: string, title: string, keys: string[], run: Command['run'], more?: Partial<Command>): Command {
  return { id: `tokens-${id}`, title: `In Tokens: ${title}`, keys, run, field: TOKENS_ID, ...more };
}

const onChosen = (act: (token: ListedToken) => unknown) => (): unknown => {
  const token = chosenToken();
  return token && act(token);
};
const nudge = (seconds: number): Command['run'] => onChosen((token) => nudgeEdge(token, seconds));
const takeEdge = (edge: Edge) => (): void => useTokens.setState({ edge });
const UNDOING = { field: undefined, isUndo: true, repeats: true };

export const sheetCommands: Command[] = when(isInTokens, [
  ...when(
    () => chosenToken() !== undefined,
    [
      inTokens('accept', 'accept the page and go on', ['Enter'], acceptPage, { enabled: isPageShown }),
      inTokens('skip', 'skip the token, or stop skipping it', ['Alt+Q'], onChosen(toggleSkipped)),
      inTokens('leave-out', 'leave it out, or take it back in', ['Delete'], onChosen(toggleLeftOut)),
      inTokens('relabel', 'relabel it', ['Alt+E'], () => startRelabelling()),
      inTokens('split', 'split it', ['Insert', 'Alt+Enter'], onChosen(split)),
      inTokens('open', 'open it in the editor', ['Ctrl+Enter'], () => openInEditor()),
      inTokens('play', 'play it', ['Space'], () => playToken(), { apart: true }),
      inTokens('play-view', 'play all of its picture', ['Shift+Space'], () => playToken(true)),
      inTokens('start', 'take its start', ['Alt+Left'], takeEdge('start'), { apart: true }),
      inTokens('end', 'take its end', ['Alt+Right'], takeEdge('end')),
      ...repeating([
        inTokens('nudge-left', 'nudge that edge 1 ms left', ['Ctrl+Left'], nudge(-0.001)),
        inTokens('nudge-right', 'nudge that edge 1 ms right', ['Ctrl+Right'], nudge(0.001)),
        inTokens('shove-left', 'nudge that edge 10 ms left', ['Shift+Left'], nudge(-0.01)),
        inTokens('shove-right', 'nudge that edge 10 ms right', ['Shift+Right'], nudge(0.01)),
      ]),
      inTokens('remove', 'remove that edge', ['Alt+Backspace'], onChosen(removeEdge)),
      ...repeating([
        inTokens('previous', 'previous token', ['Left'], () => step(-1), { apart: true }),
        inTokens('next', 'next token', ['Right'], () => step(1)),
        inTokens('above', 'token above', ['Up'], () => step(-useSheet.getState().columns)),
        inTokens('below', 'token below', ['Down'], () => step(useSheet.getState().columns)),
        inTokens('page-back', 'previous page', ['PageUp'], () => turnPage(-1)),
        inTokens('page-on', 'next page, accepting nothing', ['PageDown'], () => turnPage(1)),
      ]),
      inTokens('first', 'first token', ['Home'], () => choose(0)),
      inTokens('last', 'last token', ['End'], () => choose(useTokens.getState().sorted.length - 1)),
      inTokens('sort', 'choose the order', ['Alt+S'], () => document.getElementById(TOKENS_ORDER_ID)?.focus(), {
        apart: true,
      }),
      inTokens('reverse', 'reverse the order', ['Alt+V'], reverseTokens, {
        isOn: () => useTokens.getState().isReversed,
      }),
    ],
  ),
  inTokens('again', 'list and sort them again', ['Alt+R'], listAgain, {
    enabled: () => useTokens.getState().source !== null,
  }),
  inTokens('undo', 'undo', ['Ctrl+Z'], () => undoOrRedoHere('undo'), UNDOING),
  inTokens('redo', 'redo', ['Ctrl+Y', 'Ctrl+Shift+Z'], () => undoOrRedoHere('redo'), UNDOING),
]);
