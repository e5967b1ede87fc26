// Moving about among the tokens, and listening to them.
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { openToken } from '../../editor/open-token.ts';
import { play } from '../../editor/sound/player.ts';
import { clamp, lengthOf } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { TOKENS_ID } from '../../state/shell.ts';
import { chosenToken, pageRange, useSheet, useTokens } from './store.ts';
import { type Tile, useTiles } from './tiles.ts';

export function chosenTile(): Tile | undefined {
  const token = chosenToken();
  return token && useTiles.getState().get(token);
}

export function scrollToRow(row: number): void {
  const { columns, rows, rowHeight } = useSheet.getState();
  const allRows = Math.ceil(useTokens.getState().sorted.length / Math.max(1, columns));
  const topRow = allRows > rows ? clamp(row, 0, allRows - 1) : 0;
  useSheet.setState({ topRow, isBetweenRows: false });
  document.getElementById(TOKENS_ID)?.scrollTo({ top: topRow * rowHeight });
}

/** Selects a token, and scrolls no further than it takes to see it. */
export function choose(wanted: number): void {
  const chosen = clamp(wanted, 0, useTokens.getState().sorted.length - 1);
  const [{ first, end }, { columns, rows }] = [pageRange(), useSheet.getState()];
  useTokens.setState({ chosen, typing: null });
  if (chosen < first) scrollToRow(Math.floor(chosen / columns));
  else if (chosen >= end) scrollToRow(Math.floor(chosen / columns) - rows + 1);
}

/** Makes the page begin with the row of a token, which is selected. */
export function turnTo(index: number): void {
  scrollToRow(Math.floor(index / useSheet.getState().columns));
  choose(index);
}

export function turnPage(direction: -1 | 1): void {
  const [{ columns, rows, topRow }, { sorted, chosen }] = [useSheet.getState(), useTokens.getState()];
  if ((topRow + direction * rows) * columns < sorted.length) scrollToRow(topRow + direction * rows);
  choose(chosen + direction * rows * columns);
}

/** Plays the selected token. `withContext`, or where only an edge is in question, it plays all that its picture shows. */
export async function playToken(withContext = false): Promise<void> {
  const tile = chosenTile();
  if (!tile?.picture?.shades) return;
  const own = withContext || chosenToken()?.edge ? undefined : tile.found;
  await play(own && lengthOf(own) > 0 ? own : tile.view, useDisplay.getState().speed, tile.recording);
}

export function step(tokens: number): Promise<void> {
  choose(useTokens.getState().chosen + tokens);
  return playToken();
}

export function openInEditor(token: ListedToken | undefined = chosenToken()): Promise<void> | undefined {
  if (!token) return undefined;
  const { start, end } = useTiles.getState().get(token)?.found ?? token;
  return openToken({ ...token, start, end });
}
