import { PEAK_SAMPLES } from '../../../core/audio/peaks.ts';
import type { Recording } from '../../api/types.ts';
import { bottomOf, type Lane } from '../layout.ts';
import { BLOCK_SAMPLES, peaksOf, sampleBlock } from '../sound/samples.ts';
import { sourceKey, useArrivals } from '../sound/source.ts';
import { axisLabel, inLane, laneMessage, type Scene, smallText } from './scene.ts';

/** Until the peaks are there, a view of up to this many blocks is drawn from its samples. */
const MOST_BLOCKS = 40;
const LEAST_SCALED_HEIGHT = 40;
const LEAST_AMPLITUDE = 1e-4;
/** Single samples show as dots from this many pixels apart. */
const DOT_GAP = 6;

/** Used again each frame, to spare the garbage collector. */
let gathered = new Float32Array(0);

/** The samples from `first` up to `last`; NaN where they have not arrived. */
function gather({ recording }: Scene, first: number, last: number): Float32Array {
  if (gathered.length < last - first) gathered = new Float32Array(last - first);
  const samples = gathered.subarray(0, Math.max(0, last - first)).fill(Number.NaN);
  for (let index = Math.floor(first / BLOCK_SAMPLES); index * BLOCK_SAMPLES < last; index++) {
    const offset = index * BLOCK_SAMPLES;
    const from = Math.max(first, offset);
    samples.set(sampleBlock(recording, index)?.subarray(from - offset, last - offset) ?? [], from - first);
  }
  return samples;
}

/** The lowest and highest value of each column, in turn. Column c begins at `first + c * perColumn` in `values`. */
export function envelope(values: Float32Array, first: number, perColumn: number, columns: number): Float32Array {
  const extremes = new Float32Array(2 * columns);
  for (let column = 0; column < columns; column++) {
    // One value beyond the column, so that neighbouring columns join.
    const to = Math.min(values.length, Math.floor(first + (column + 1) * perColumn) + 1);
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let i = Math.max(0, Math.floor(first + column * perColumn)); i < to; i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    extremes[2 * column] = low;
    extremes[2 * column + 1] = high;
  }
  return extremes;
}

function amplitudeOf(values: Float32Array): number {
  let most = LEAST_AMPLITUDE;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) most = Math.max(most, Math.abs(values[i]));
  return most;
}

function drawAxis(scene: Scene, amplitude: number): void {
  const lane = scene.layout.wave;
  if (lane.height >= LEAST_SCALED_HEIGHT) {
    axisLabel(scene, amplitude.toPrecision(2), lane.top + 8);
    axisLabel(scene, `−${amplitude.toPrecision(2)}`, bottomOf(lane) - 8);
  }
  axisLabel(scene, '0', lane.top + lane.height / 2);
}

/** How far below the top of its lane a value lies. Positive is up. */
function depthOf(value: number, amplitude: number, { height }: Lane): number {
  return height / 2 - (value / amplitude) * (height / 2 - 3);
}

/** A colour such as `#1b1d22`, or `#fff`, as a pixel of a little-endian machine. */
function pixelOf(colour: string): number {
  const digits = colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour;
  return [5, 3, 1].reduce((pixel, at) => 256 * pixel + Number.parseInt(digits.slice(at, at + 2), 16), 255);
}

/** Each channel's last picture, which a drag or a selection leaves as it is. */
const pictures = new Map<Recording['channel'], { look: string; amplitude: number; image: ImageData }>();

/** Setting the pixels is several times quicker than filling a rectangle for each column. */
function paintEnvelope(
  { layout, palette, ratio }: Scene,
  extremes: Float32Array,
  amplitude: number,
  image: ImageData,
): void {
  const { width, height } = image;
  const pixels = new Uint32Array(image.data.buffer).fill(pixelOf(palette.paper));
  pixels.fill(pixelOf(palette.line), (height >> 1) * width, ((height >> 1) + 1) * width);
  const ink = pixelOf(palette.ink);
  for (let column = 0; column < width; column++) {
    if (extremes[2 * column] > extremes[2 * column + 1]) continue;
    const top = Math.floor(depthOf(extremes[2 * column + 1], amplitude, layout.wave) * ratio);
    const bottom = Math.max(top + 1, Math.ceil(depthOf(extremes[2 * column], amplitude, layout.wave) * ratio));
    for (let at = top * width + column; at < bottom * width; at += width) pixels[at] = ink;
  }
}

function drawEnvelope(scene: Scene, columns: number, extremesOf: () => Float32Array): void {
  const { context, layout, palette, ratio, recording, view } = scene;
  const rows = Math.max(1, Math.round(layout.wave.height * ratio));
  const look = [sourceKey(recording), useArrivals.getState(), view.start, view.end, columns, rows, palette.ink].join();
  let picture = pictures.get(recording.channel);
  if (picture?.look !== look) {
    const extremes = extremesOf();
    const image =
      picture?.image.width === columns && picture.image.height === rows ? picture.image : new ImageData(columns, rows);
    picture = { look, amplitude: amplitudeOf(extremes), image };
    paintEnvelope(scene, extremes, picture.amplitude, image);
    pictures.set(recording.channel, picture);
  }
  context.putImageData(picture.image, Math.round(layout.gutter * ratio), Math.round(layout.wave.top * ratio));
  drawAxis(scene, picture.amplitude);
}

function drawSamples(scene: Scene, samples: Float32Array, first: number): void {
  const { context, recording, palette } = scene;
  const [lane, amplitude] = [scene.layout.wave, amplitudeOf(samples)];
  const y = (value: number): number => lane.top + depthOf(value, amplitude, lane);
  drawAxis(scene, amplitude);
  const x = (i: number): number => scene.x((first + i + 0.5) / recording.sampleRate);
  inLane(scene, lane, () => {
    context.fillStyle = palette.line;
    context.fillRect(0, Math.round(y(0)), scene.layout.width, 1 / scene.ratio);
    context.fillStyle = palette.ink;
    context.strokeStyle = palette.ink;
    context.lineWidth = 1;
    context.beginPath();
    for (let i = 0; i < samples.length; i++) context.lineTo(x(i), y(samples[i]));
    context.stroke();
    if (x(1) - x(0) >= DOT_GAP)
      for (let i = 0; i < samples.length; i++) context.fillRect(x(i) - 1.5, y(samples[i]) - 1.5, 3, 3);
  });
}

/** A compressed recording is decoded whole before any of it arrives, and a flat line would pass for silence. */
function isAwaited({ recording, view }: Scene): boolean {
  const first = Math.min(recording.frames - 1, Math.max(0, view.start * recording.sampleRate));
  return sampleBlock(recording, Math.floor(first / BLOCK_SAMPLES)) === undefined;
}

function drawChannel(scene: Scene): void {
  const { recording, view, layout, ratio } = scene;
  const columns = Math.round((layout.width - layout.gutter) * ratio);
  const [from, to] = [view.start * recording.sampleRate, view.end * recording.sampleRate];
  const perColumn = (to - from) / columns;
  const overview = peaksOf(recording.channel).held?.value;
  if (overview && (perColumn >= PEAK_SAMPLES || to - from > MOST_BLOCKS * BLOCK_SAMPLES)) {
    drawEnvelope(scene, columns, () =>
      envelope(overview, (2 * from) / PEAK_SAMPLES, (2 * perColumn) / PEAK_SAMPLES, columns),
    );
  } else if (to - from > MOST_BLOCKS * BLOCK_SAMPLES || (!overview && isAwaited(scene)))
    laneMessage(scene, layout.wave, 'Reading the recording…');
  else {
    const first = Math.max(0, Math.floor(from) - 1);
    const samples = (): Float32Array => gather(scene, first, Math.min(recording.frames, Math.ceil(to) + 1));
    if (perColumn > 1.5) drawEnvelope(scene, columns, () => envelope(samples(), from - first, perColumn, columns));
    else drawSamples(scene, samples(), first);
  }
}

/** The channels whose waveforms are on show. */
export function shownChannels({ recording, display }: Scene): (number | null)[] {
  return display.stacked && recording.channels > 1 ? [...new Array(recording.channels).keys()] : [recording.channel];
}

/** Of channels that lie one above the other, those that are not heard are faint. */
export function drawWaveform(scene: Scene): void {
  const { recording, layout, palette, context } = scene;
  if (layout.wave.height === 0) return;
  const channels = shownChannels(scene);
  const height = layout.wave.height / channels.length;
  channels.forEach((channel, i) => {
    const wave = { top: layout.wave.top + i * height, height };
    const ink = (recording.channel ?? channel) === channel ? palette.ink : palette.faint;
    drawChannel({
      ...scene,
      recording: { ...recording, channel },
      layout: { ...layout, wave },
      palette: { ...palette, ink },
    });
    if (channels.length === 1) return;
    smallText(scene, `Channel ${i + 1}`, 6, wave.top + height / 2, ink, 'left');
    context.fillStyle = palette.line;
    context.fillRect(0, Math.round(bottomOf(wave)) - 1, layout.width, 1);
  });
}
