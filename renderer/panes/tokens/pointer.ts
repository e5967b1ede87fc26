import { create } from 'zustand';
import { applyChanges } from '../../../core/annotation/change.ts';
import { boundaryAt, boundaryIndex } from '../../../core/annotation/find.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { dragBoundary } from '../../../core/corpus/tokens/edits.ts';
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { lengthOf } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { attempt } from '../../state/notices.ts';
import { focusEditor } from '../../state/shell.ts';
import { dropBoundary, split, startRelabelling } from './editing.ts';
import { openInEditor, playToken } from './moving.ts';
import { useTokens } from './store.ts';
import { type Tile, useTiles } from './tiles.ts';

const REACH_PIXELS = 6;
/** A press that moves less than this is a click. */
const SLOP_PIXELS = 2;
/** A boundary that has been taken across an interval rests on its far edge for this long. */
const RESTING_PIXELS = 4;

/** A tile's tiers as they would be if the drag were let go now. */
export const useDragged = create<{ token?: ListedToken; grid?: Grid }>(() => ({}));

interface Spot {
  index: number;
  token: ListedToken;
  tile: Tile;
  time: number;
  /** Seconds per pixel. */
  scale: number;
}

function spotOf({ target, clientX }: MouseEvent): Spot | undefined {
  const element = (target as Element).closest<HTMLElement>('.tile');
  const box = element?.querySelector('.tile-sound')?.getBoundingClientRect();
  const index = Number(element?.dataset.index);
  const token = useTokens.getState().sorted[index];
  const tile = token && useTiles.getState().get(token);
  if (!box || !tile || (target as Element).matches('input')) return undefined;
  const scale = lengthOf(tile.view) / box.width;
  return { index, token, tile, scale, time: tile.view.start + (clientX - box.left) * scale };
}

/** Follows the pointer until it is let go. A drag is previewed, and becomes one edit; Esc cancels it. */
function drag({ token, tile: { grid, found }, scale }: Spot, from: number, pressed: PointerEvent): void {
  if (!found) return;
  const abort = new AbortController();
  const options = { signal: abort.signal, capture: true };
  const at = boundaryIndex(found.tier, from);
  let drop: (() => Promise<unknown>) | undefined;
  const move = (event: PointerEvent): void => {
    const pixels = event.clientX - pressed.clientX;
    if (!drop && Math.abs(pixels) < SLOP_PIXELS) return;
    const wanted = from + pixels * scale;
    const far = found.tier.marks[at + Math.sign(pixels)]?.time;
    const beyond = Math.sign(pixels) * (wanted - far);
    const to = beyond >= 0 && beyond < RESTING_PIXELS * scale ? far : wanted;
    const linked = useDisplay.getState().linked !== (event.shiftKey || event.altKey);
    useDragged.setState({ token, grid: applyChanges(grid, dragBoundary(grid, found.tier, from, to, linked).changes) });
    drop = () => dropBoundary(token, from, to, linked);
  };
  const end = (work?: () => Promise<unknown>): void => {
    abort.abort();
    const shown = useDragged.getState();
    const clear = (): unknown => useDragged.getState() === shown && useDragged.setState({}, true);
    if (work) attempt(() => work().finally(clear));
    else clear();
  };
  addEventListener('pointermove', move, options);
  addEventListener('pointerup', () => end(drop ?? playToken), options);
  addEventListener('pointercancel', () => end(), options);
  addEventListener(
    'keydown',
    (event) => {
      if (event.key === 'Shift' || event.key === 'Alt') return;
      // No key acts on a token that is in the hand.
      event.stopImmediatePropagation();
      event.preventDefault();
      if (event.key === 'Escape') end();
    },
    options,
  );
}

function onPress(event: PointerEvent): void {
  const spot = event.button === 0 ? spotOf(event) : undefined;
  if (!spot) return;
  const { index, token, tile, time, scale } = spot;
  // The focus comes first, since that ends a label that is being typed.
  focusEditor();
  useTokens.setState({ chosen: index });
  const boundary = tile.found && boundaryAt(tile.found.tier, time, REACH_PIXELS * scale);
  if (boundary) {
    const edge = (['start', 'end'] as const).find((each) => tile.found?.edges[each] === boundary.time);
    if (edge) useTokens.setState({ edge });
    drag(spot, boundary.time, event);
  } else attempt(() => (event.shiftKey ? split(token, time) : playToken()));
}

function onDoubleClick(event: MouseEvent): void {
  const spot = spotOf(event);
  if (spot && (event.target as Element).closest('.tile-labels')) startRelabelling(spot.time);
  else if (spot) attempt(() => openInEditor(spot.token));
}

function onHover(event: PointerEvent): void {
  const spot = event.buttons === 0 ? spotOf(event) : undefined;
  const isOnBoundary = spot?.tile.found && boundaryAt(spot.tile.found.tier, spot.time, REACH_PIXELS * spot.scale);
  if (event.buttons === 0) (event.currentTarget as HTMLElement).style.cursor = isOnBoundary ? 'col-resize' : '';
}

/** Makes the tiles answer the pointer, until the function that this returns is called. */
export function followPointer(sheet: HTMLElement): () => void {
  const abort = new AbortController();
  const { signal } = abort;
  sheet.addEventListener('pointerdown', onPress, { signal });
  sheet.addEventListener('pointermove', onHover, { signal });
  sheet.addEventListener('dblclick', onDoubleClick, { signal });
  // The press has seen to the focus, and may have opened a field.
  sheet.addEventListener('mousedown', (event) => spotOf(event) && event.preventDefault(), { signal });
  return () => abort.abort();
}
