import { BrowserWindow } from 'electron';
import type { ZoomStep } from '../api/bridge.ts';
import { remember, remembered } from './remembered.ts';

const FACTORS = [0.5, 0.67, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];

/** Makes the whole interface larger or smaller, in every window and for the next start. */
export function zoomInterface(step: ZoomStep): void {
  const now = remembered().zoom;
  const zoom =
    { larger: FACTORS.find((f) => f > now), smaller: FACTORS.findLast((f) => f < now), usual: 1 }[step] ?? now;
  remember({ zoom });
  for (const { webContents } of BrowserWindow.getAllWindows()) webContents.setZoomFactor(zoom);
}
