import type { Grid } from '../../../core/annotation/tier.ts';
import type { Recording } from '../../api/types.ts';
import type { Display } from '../../state/display.ts';
import type { Palette } from '../../state/theme.ts';
import type { Lane, Layout } from '../layout.ts';
import type { EditorState } from '../store.ts';
import { LABEL_FONT } from './text.ts';

const MOST_PATTERNS = 200;
const SMALL_FONT = `10px ${LABEL_FONT}`;

/** All that one frame is drawn from. Coordinates are CSS pixels. */
export interface Scene extends EditorState {
  recording: Recording;
  /** With the preview in it. */
  grid: Grid;
  context: CanvasRenderingContext2D;
  /** Lies under the main canvas, which leaves a hole for it. */
  spectrum: HTMLCanvasElement;
  /** Device pixels per CSS pixel. */
  ratio: number;
  layout: Layout;
  palette: Palette;
  display: Display;
  /** Where the boundary is that is being judged. */
  judgedTime?: number;
  /** Whether the cursor is on that boundary, and so must not hide the signal. */
  isJudging: boolean;
  x(time: number): number;
  time(x: number): number;
}

/** A vertical line on whole device pixels, so that it is sharp. */
export function upright({ context, ratio }: Scene, x: number, top: number, height: number, width = 1): void {
  const pixels = Math.max(1, Math.round(width * ratio));
  context.fillRect(Math.round(x * ratio - pixels / 2) / ratio, top, pixels / ratio, height);
}

const dashPatterns = new Map<string, CanvasPattern | null>();

/** Filling with a pattern is many times quicker than stroking dashes where there is no GPU. */
function dashPattern({ context, ratio }: Scene, [on, off]: number[], top: number): CanvasPattern | null {
  const key = `${context.fillStyle} ${on} ${off} ${ratio} ${top}`;
  if (!dashPatterns.has(key)) {
    if (dashPatterns.size > MOST_PATTERNS) dashPatterns.clear();
    const tile = new OffscreenCanvas(1, Math.round((on + off) * ratio));
    Object.assign(tile.getContext('2d') ?? {}, { fillStyle: context.fillStyle });
    tile.getContext('2d')?.fillRect(0, 0, 1, Math.round(on * ratio));
    const pattern = context.createPattern(tile, 'repeat');
    pattern?.setTransform(new DOMMatrix().scale(1 / ratio).translate(0, Math.round(top * ratio)));
    dashPatterns.set(key, pattern);
  }
  return dashPatterns.get(key) ?? null;
}

/** `dash` is the length of a stroke and of a gap; empty for a solid line. */
export function dashedUpright(scene: Scene, x: number, top: number, height: number, dash: number[], width = 1): void {
  const { context } = scene;
  const colour = context.fillStyle;
  if (dash.length > 0) context.fillStyle = dashPattern(scene, dash, top) ?? colour;
  upright(scene, x, top, height, width);
  context.fillStyle = colour;
}

/** Draws within a lane, to the right of the gutter. */
export function inLane({ context, layout }: Scene, lane: Lane, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(layout.gutter, lane.top, layout.width - layout.gutter, lane.height);
  context.clip();
  draw();
  context.restore();
}

export function smallText(
  { context }: Scene,
  text: string,
  x: number,
  y: number,
  colour: string,
  align: CanvasTextAlign = 'right',
): void {
  context.font = SMALL_FONT;
  context.fillStyle = colour;
  context.textAlign = align;
  context.fillText(text, x, y);
}

export function axisLabel(scene: Scene, text: string, y: number, colour: string = scene.palette.faint): void {
  smallText(scene, text, scene.layout.gutter - 6, y, colour);
}

/** Says why a lane is empty. */
export function laneMessage(scene: Scene, lane: Lane, text: string): void {
  const { context, layout, palette } = scene;
  context.font = `12px ${LABEL_FONT}`;
  context.fillStyle = palette.faint;
  context.textAlign = 'center';
  context.fillText(text, (layout.gutter + layout.width) / 2, lane.top + lane.height / 2);
}
