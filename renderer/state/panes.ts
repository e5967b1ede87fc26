import { create } from 'zustand';
import { type Display, setDisplay, useDisplay } from './display.ts';
import { focusEditor, type InspectorTab, type LeftTab, useShell } from './shell.ts';

export type Side = 'left' | 'inspector';

export const PANE_WIDTHS = { least: 220, most: 560 };
const LEAST_CENTRE = 560;

/** The window's width, and the side pane that stays when it has no room for both: the one last asked for. */
export const useRoom = create<{ width: number; kept: Side }>(() => ({ width: Number.POSITIVE_INFINITY, kept: 'left' }));

export function followWidth(): void {
  const measure = (): void => useRoom.setState({ width: innerWidth });
  addEventListener('resize', measure);
  measure();
}

/** The width of each side pane; 0 for one that is closed, or has had to give way. */
export function paneWidths(
  { showLeft, showInspector, leftWidth, inspectorWidth }: Display = useDisplay.getState(),
  { width, kept } = useRoom.getState(),
): Record<Side, number> {
  const room = width - LEAST_CENTRE;
  const isTight = showLeft && showInspector && leftWidth + inspectorWidth > room;
  const sized = (side: Side, isWanted: boolean, wanted: number): number =>
    isWanted && !(isTight && kept !== side) ? Math.max(PANE_WIDTHS.least, Math.min(wanted, room)) : 0;
  return { left: sized('left', showLeft, leftWidth), inspector: sized('inspector', showInspector, inspectorWidth) };
}

/** How wide a pane can be dragged without pushing the other out. */
export function widestPane(side: Side): number {
  const other = paneWidths()[side === 'left' ? 'inspector' : 'left'];
  return Math.max(PANE_WIDTHS.least, Math.min(PANE_WIDTHS.most, useRoom.getState().width - LEAST_CENTRE - other));
}

function setPane(side: Side, isShown: boolean): void {
  if (isShown) useRoom.setState({ kept: side });
  // To close the left pane of a narrow window is to ask for room, and not for the inspector that had given way to it.
  else if (side === 'left' && paneWidths().inspector === 0) setDisplay({ showInspector: false });
  setDisplay(side === 'left' ? { showLeft: isShown } : { showInspector: isShown });
}

export function togglePane(side: Side): void {
  setPane(side, paneWidths()[side] === 0);
  requestAnimationFrame(() => document.activeElement === document.body && focusEditor());
}

/** Gives the keys to a pane's first field, once it is drawn. */
export function focusPane(id: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`#${id} [data-first]`)?.focus());
}

export function showLeft(left: LeftTab): void {
  setPane('left', true);
  useShell.setState({ left });
  focusPane('left-pane');
}

export function showInspector(inspector: InspectorTab): void {
  setPane('inspector', true);
  useShell.setState({ inspector });
  focusPane('inspector-pane');
}

/** Tab plays in the editor, as in Praat, so this is the keyboard's way out of it and back. */
export function focusNextPane(): void {
  const panes = [...document.querySelectorAll<HTMLElement>('[data-pane]')];
  const next = panes[(panes.findIndex((pane) => pane.contains(document.activeElement)) + 1) % panes.length];
  if (next?.id === 'centre-pane' && ['editor', 'tokens'].includes(useShell.getState().centre)) focusEditor();
  else next?.querySelector<HTMLElement>('[role=tab][aria-selected=true], button:enabled')?.focus();
}
