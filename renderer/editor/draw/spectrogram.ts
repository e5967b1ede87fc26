import { DB_PER_SHADE } from '../../../core/acoustics/shades.ts';
import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import { bottomOf, ticksOf } from '../layout.ts';
import { LONGEST_ANALYSED_SECONDS, spectrogram } from '../sound/analyses.ts';
import { wishSpectrogram } from '../sound/moving-view.ts';
import { lengthOf } from '../view.ts';
import { axisLabel, laneMessage, type Scene } from './scene.ts';

const MOST_COLUMNS = 2000;
const MOST_ROWS = 400;
/** A window's picture hardly changes in less than this share of its length, nor in less than 1 / 8 of its bandwidth. */
const FINEST_STEP = 1 / 16;
const ROWS_PER_BANDWIDTH = 8;

export function spectrogramRequest({
  view,
  layout,
  ratio,
  display,
}: Pick<Scene, 'view' | 'layout' | 'ratio' | 'display'>): SpectrogramOptions {
  const windowSeconds = display.windowMs / 1000;
  const pixels = Math.min(MOST_COLUMNS, (layout.width - layout.gutter) * ratio);
  const step = Math.max(lengthOf(view) / pixels, windowSeconds * FINEST_STEP);
  // On a fixed grid of times, so that the picture does not shimmer as it scrolls.
  const first = Math.floor(view.start / step);
  const finestRows = Math.max(64, ROWS_PER_BANDWIDTH * display.maxHz * windowSeconds);
  return {
    start: first * step,
    step,
    columns: Math.ceil(lengthOf(view) / step - 1e-6) + 2,
    rows: Math.round(Math.min(MOST_ROWS, layout.spectrum.height * ratio, finestRows)),
    windowSeconds,
    maxHz: display.maxHz,
    preEmphasisDbPerOctave: display.preEmphasis,
  };
}

/** Opaque greys, as the pixels of a little-endian machine, for each shade. */
export function greys(rangeDb: number, contrast: number, isDark: boolean): Uint32Array {
  return Uint32Array.from({ length: 256 }, (_, shade) => {
    const strength = Math.max(0, 1 - (shade * DB_PER_SHADE) / rangeDb) ** contrast;
    return 0xff000000 + 0x010101 * Math.round(isDark ? 18 + 237 * strength : 255 * (1 - strength));
  });
}

let painted: { shades: Uint8Array; look: string; canvas: HTMLCanvasElement; image: ImageData } | undefined;

function paint(
  { display, palette, spectrum: canvas }: Scene,
  { columns, rows }: SpectrogramOptions,
  shades: Uint8Array,
): void {
  const look = `${display.rangeDb} ${display.contrast} ${palette.isDark}`;
  if (painted?.shades === shades && painted.look === look && painted.canvas === canvas) return;
  const table = greys(display.rangeDb, display.contrast, palette.isDark);
  const image =
    painted?.image.width === columns && painted.image.height === rows ? painted.image : new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < pixels.length; i++) pixels[i] = table[shades[i]];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  canvas.getContext('2d', { alpha: false })?.putImageData(image, 0, 0);
  painted = { shades, look, canvas, image };
}

function drawAxis(scene: Scene): void {
  const { layout, display, palette, context } = scene;
  const lane = layout.spectrum;
  axisLabel(scene, `${display.maxHz} Hz`, lane.top + 8);
  axisLabel(scene, '0', bottomOf(lane) - 7);
  for (const hz of ticksOf(0, display.maxHz, lane.height / 36)) {
    const y = Math.round(bottomOf(lane) - (hz / display.maxHz) * lane.height);
    if (hz === 0 || y < lane.top + 20) continue;
    axisLabel(scene, String(hz), y);
    context.fillStyle = palette.faint;
    context.fillRect(layout.gutter - 4, y, 4, 1);
  }
}

/** Draws the picture at hand where it belongs in the view, and asks for the one that fits. It gives whether that is drawn. */
export function drawSpectrogram(scene: Scene): boolean {
  const { layout, view, context, display } = scene;
  const lane = layout.spectrum;
  drawAxis(scene);
  if (lengthOf(view) > LONGEST_ANALYSED_SECONDS) {
    laneMessage(scene, lane, `Zoom in to ${LONGEST_ANALYSED_SECONDS} seconds or less to see the spectrogram.`);
    return true;
  }
  const wanted = spectrogramRequest(scene);
  wishSpectrogram(wanted);
  if (!spectrogram.held) {
    if (layout.wave.height === 0) laneMessage(scene, lane, 'Reading the recording…');
    return false;
  }
  const { request, value } = spectrogram.held;
  const left = scene.x(request.start - request.step / 2);
  const right = scene.x(request.start + (request.columns - 0.5) * request.step);
  const height = (lane.height * request.maxHz) / display.maxHz;
  paint(scene, request, value);
  // Stretching is left to the compositor, which keeps it off the main thread.
  const scale = `scale(${(right - left) / request.columns}, ${height / request.rows})`;
  scene.spectrum.style.transform = `translate(${left}px, ${bottomOf(lane) - height}px) ${scale}`;
  const [from, to] = [Math.max(layout.gutter, Math.ceil(left)), Math.min(layout.width, Math.floor(right))];
  const shown = Math.min(height, lane.height);
  if (to > from) context.clearRect(from, bottomOf(lane) - shown, to - from, shown);
  return JSON.stringify(request) === JSON.stringify(wanted);
}
