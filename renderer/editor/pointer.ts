import { handlesAt, moveBoundaries, reachableTime } from '../../core/annotation/boundary-edits.ts';
import { boundaryAt, indexAt, nearestIndex } from '../../core/annotation/find.ts';
import { spanOf, type Tier } from '../../core/annotation/tier.ts';
import type { ContextName } from '../state/commands/context-menus.ts';
import { useDisplay } from '../state/display.ts';
import { attempt } from '../state/notices.ts';
import { EDITOR_INPUT_ID, focusEditor } from '../state/shell.ts';
import { addAtSelection, ticksInView } from './boundaries.ts';
import { edit, preview } from './edit.ts';
import { bottomOf, isIn, timeOf } from './layout.ts';
import { select, setCursor } from './selection.ts';
import { useLayout } from './stage.ts';
import type { EditorState } from './store.ts';
import { isIntervalSelected, selectedBoundary, useEditor, usePlacing } from './store.ts';
import { startTyping } from './typing.ts';
import { lengthOf, scrollBy, zoomAt } from './view.ts';

const REACH_PIXELS = 5;
/** A boundary's grip takes no more than this share of an interval, whose middle can so always be clicked. */
const GRIP_SHARE = 0.25;
/** A press that moves less than this is a click. */
const SLOP_PIXELS = 3;
const RING_PIXELS = 13;
const ZOOM_PER_WHEEL_PIXEL = 0.002;
const ZOOM_PER_PINCH_PIXEL = 0.01;

/** What lies under the pointer. */
interface Spot {
  time: number;
  /** Seconds per pixel. */
  scale: number;
  /** The tier whose lane it is in. */
  tier?: Tier;
  isOnRing: boolean;
  /** The boundary of that tier that is within reach. In the signal there is none, so a drag there always selects. */
  boundary?: { tier: Tier; time: number };
}

interface Drag {
  move(event: PointerEvent): void;
  end(hasMoved: boolean): void;
}

const isOverTime = ({ offsetX }: MouseEvent): boolean => offsetX >= useLayout.getState().gutter;

function spotOf({ offsetX, offsetY }: MouseEvent): Spot {
  const { view, grid, selection } = useEditor.getState();
  const layout = useLayout.getState();
  const time = timeOf(offsetX, view, layout);
  const scale = lengthOf(view) / (layout.width - layout.gutter);
  const row = layout.tiers.findIndex((lane) => isIn(lane, offsetY));
  const tier: Tier | undefined = grid.tiers[row];
  const within = tier?.kind === 'interval' && spanOf(grid, tier, Math.max(0, indexAt(tier.marks, time)));
  const reach = Math.min(REACH_PIXELS * scale, within ? GRIP_SHARE * lengthOf(within) : Number.POSITIVE_INFINITY);
  const mark = tier && boundaryAt(tier, time, Math.max(reach, scale));
  const isAtCursor = selection.start === selection.end && Math.abs(time - selection.start) <= REACH_PIXELS * scale;
  const isOnRing =
    tier !== undefined &&
    usePlacing.getState().placing === null &&
    isAtCursor &&
    offsetY - layout.tiers[row].top < RING_PIXELS &&
    !boundaryAt(tier, selection.start, 1e-5);
  return { time, scale, tier, isOnRing, boundary: tier && mark && { tier, time: mark.time } };
}

/** A drag is previewed, and becomes one edit when it ends. Shift or Alt frees the boundary from other tiers'. */
function dragBoundary(pressed: Spot, { tier, time }: NonNullable<Spot['boundary']>): Drag {
  setCursor(time, tier.id);
  const { grid } = useEditor.getState();
  const own = grid.tiers.find(({ id }) => id === tier.id) ?? tier;
  let changes: ReturnType<typeof moveBoundaries> = [];
  return {
    move(event: PointerEvent): void {
      const handles = handlesAt(grid, own, time, useDisplay.getState().linked !== (event.shiftKey || event.altKey));
      const to = reachableTime(grid, handles, time + spotOf(event).time - pressed.time);
      changes = moveBoundaries(grid, handles, to);
      preview(changes, { start: to, end: to });
    },
    end(): void {
      if (useEditor.getState().preview === null || !edit('Move boundary', changes)) setCursor(time);
    },
  };
}

function dragSelection(anchor: number): Drag {
  return { move: (event) => select({ start: anchor, end: spotOf(event).time }), end: () => undefined };
}

/** Puts the cursor at the spot, or on a candidate's tick if one is within reach below the signal. */
function placeCursor(spot: Spot, y: number): void {
  const ticks = y >= useLayout.getState().curve.top ? ticksInView() : [];
  const tick = ticks[nearestIndex(ticks, spot.time)];
  setCursor(
    tick && Math.abs(tick.time - spot.time) <= REACH_PIXELS * spot.scale ? tick.time : spot.time,
    spot.tier?.id,
  );
}

function press(event: PointerEvent): Drag | undefined {
  const spot = spotOf(event);
  const { grid, selection } = useEditor.getState();
  const { placing } = usePlacing.getState();
  if (spot.tier && spot.isOnRing) addAtSelection([spot.tier]);
  else if (spot.boundary) return dragBoundary(spot, spot.boundary);
  else if (placing && !spot.tier && !event.shiftKey)
    return { ...dragSelection(spot.time), end: (hasMoved) => hasMoved || attempt(() => placing.place(spot.time)) };
  else if (event.shiftKey) {
    const anchor = spot.time < (selection.start + selection.end) / 2 ? selection.end : selection.start;
    select({ start: anchor, end: spot.time });
    return dragSelection(anchor);
  } else {
    if (spot.tier?.kind === 'interval')
      select(spanOf(grid, spot.tier, indexAt(spot.tier.marks, spot.time)), spot.tier.id);
    else placeCursor(spot, event.offsetY);
    return dragSelection(spot.time);
  }
  return undefined;
}

/** Selects what a right-click is on, unless that lies within the selection, and gives its menu. */
export function selectForMenu(event: MouseEvent): ContextName | undefined {
  const target = event.target as HTMLElement;
  const { grid, selection } = useEditor.getState();
  const named = target.closest<HTMLElement>('[data-tier]');
  if (named) {
    select(selection, Number(named.dataset.tier));
    return 'tier';
  }
  // From the keyboard, it is about what is selected.
  if (target.id === EDITOR_INPUT_ID)
    return selectedBoundary() >= 0 ? 'boundary' : isIntervalSelected() ? 'interval' : 'signal';
  if (!target.matches('canvas') || !isOverTime(event)) return undefined;
  const { time, tier, boundary } = spotOf(event);
  const isWithin = time > selection.start && time < selection.end;
  if (boundary) setCursor(boundary.time, boundary.tier.id);
  else if (isWithin && (!tier || tier.id === useEditor.getState().tier)) select(selection);
  else if (tier?.kind === 'interval') select(spanOf(grid, tier, indexAt(tier.marks, time)), tier.id);
  else setCursor(time, tier?.id);
  return boundary ? 'boundary' : tier?.kind === 'interval' ? 'interval' : 'signal';
}

function hover(canvas: HTMLCanvasElement, event: PointerEvent): void {
  const { boundary, isOnRing } = spotOf(event);
  const { spectrum } = useLayout.getState();
  const isInside = isOverTime(event);
  canvas.style.cursor = !isInside ? 'default' : isOnRing ? 'pointer' : boundary ? 'col-resize' : 'crosshair';
  const share = (bottomOf(spectrum) - event.offsetY) / spectrum.height;
  const pointerHz = isInside && isIn(spectrum, event.offsetY) ? Math.round(share * useDisplay.getState().maxHz) : null;
  if (pointerHz !== useEditor.getState().pointerHz) useEditor.setState({ pointerHz });
}

/** The wheel and a pinch zoom at the pointer; sideways, or with Shift, the wheel scrolls. */
function wheel(event: WheelEvent): void {
  if (!isOverTime(event)) return;
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const { time, scale } = spotOf(event);
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
    scrollBy((event.deltaX || event.deltaY) * unit * scale);
  else {
    // A touchpad's pinch arrives as a wheel with Ctrl, in small steps.
    const isPinch = event.ctrlKey && Math.abs(event.deltaY) < 50;
    zoomAt(time, Math.exp(event.deltaY * unit * (isPinch ? ZOOM_PER_PINCH_PIXEL : ZOOM_PER_WHEEL_PIXEL)));
  }
}

/** Makes the canvas answer the pointer, until the function that this returns is called. */
export function startPointer(canvas: HTMLCanvasElement): () => void {
  const abort = new AbortController();
  const options = { signal: abort.signal, passive: false };
  let held: { drag: Drag; x: number; hasMoved: boolean; before: Pick<EditorState, 'selection' | 'tier'> } | undefined;
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => canvas.addEventListener(name, listener, options);
  on('mousedown', (event) => event.preventDefault());
  on('pointerdown', (event) => {
    focusEditor();
    const { selection, tier } = useEditor.getState();
    const drag = event.button === 0 && isOverTime(event) ? press(event) : undefined;
    held = drag && { drag, x: event.offsetX, hasMoved: false, before: { selection, tier } };
    if (held) canvas.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    if (!held) return hover(canvas, event);
    held.hasMoved ||= Math.abs(event.offsetX - held.x) >= SLOP_PIXELS;
    if (!held.hasMoved) return;
    if (!useEditor.getState().isDragging) useEditor.setState({ isDragging: true });
    held.drag.move(event);
  });
  for (const name of ['pointerup', 'pointercancel'] as const) {
    on(name, () => {
      held?.drag.end(held.hasMoved);
      held = undefined;
      useEditor.setState({ isDragging: false });
    });
  }
  const cancel = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || !held) return;
    event.stopImmediatePropagation();
    useEditor.setState({ ...held.before, preview: null, isDragging: false });
    held = undefined;
  };
  addEventListener('keydown', cancel, { signal: abort.signal, capture: true });
  on('pointerleave', () => useEditor.setState({ pointerHz: null }));
  on('dblclick', (event) => {
    if (spotOf(event).tier && isOverTime(event)) startTyping();
  });
  on('wheel', wheel);
  return () => abort.abort();
}
