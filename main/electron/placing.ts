import { type BrowserWindow, type Rectangle, type Size, screen } from 'electron';
import { remember, remembered } from './remembered.ts';

const USUAL: Size = { width: 1440, height: 900 };
export const LEAST: Size = { width: 640, height: 400 };
/** How far a further window lies from the one before it. */
const CASCADE = 28;

/** The nearest place that is wholly on a screen. One with no corner is put in the middle of the main screen. */
export function onScreen(wanted: Rectangle | Size): Rectangle {
  const hasPlace = 'x' in wanted;
  const area = (hasPlace ? screen.getDisplayMatching(wanted) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min(Math.max(wanted.width, LEAST.width), area.width);
  const height = Math.min(Math.max(wanted.height, LEAST.height), area.height);
  const within = (place: number | undefined, start: number, slack: number): number =>
    Math.round(Math.max(start, Math.min(place ?? start + slack / 2, start + slack)));
  return {
    x: within(hasPlace ? wanted.x : undefined, area.x, area.width - width),
    y: within(hasPlace ? wanted.y : undefined, area.y, area.height - height),
    width,
    height,
  };
}

/** Where a project's window goes: beside the one that it was opened from, or else where the last one was closed. */
export function nextPlace(beside?: BrowserWindow): { bounds: Rectangle; isMaximized: boolean } {
  if (beside) {
    const { x, y, ...size } = beside.getNormalBounds();
    return { bounds: onScreen({ ...size, x: x + CASCADE, y: y + CASCADE }), isMaximized: beside.isMaximized() };
  }
  const last = remembered();
  const bounds = onScreen(last.bounds ?? USUAL);
  // On a screen that is lower than the usual window, only the system knows how much room its title bar leaves.
  return { bounds, isMaximized: last.bounds ? last.isMaximized : bounds.height < USUAL.height };
}

export function rememberPlace(window: BrowserWindow): void {
  window.on('close', () => remember({ bounds: window.getNormalBounds(), isMaximized: window.isMaximized() }));
}
