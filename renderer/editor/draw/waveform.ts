import { PEAK_SAMPLES } from '../../../core/audio/peaks.ts';
import { bottomOf } from '../layout.ts';
import { BLOCK_SAMPLES, peaksOf, sampleBlock } from '../sound/samples.ts';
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
  for (const value of values) if (Number.isFinite(value)) most = Math.max(most, Math.abs(value));
  return most;
}

/** Draws the axis, and gives the height of a value. Positive is up. */
function scaleFor(scene: Scene, amplitude: number): (value: number) => number {
  const { context, layout, palette, ratio } = scene;
  const lane = layout.wave;
  const middle = lane.top + lane.height / 2;
  if (lane.height >= LEAST_SCALED_HEIGHT) {
    axisLabel(scene, amplitude.toPrecision(2), lane.top + 8);
    axisLabel(scene, `−${amplitude.toPrecision(2)}`, bottomOf(lane) - 8);
  }
  axisLabel(scene, '0', middle);
  context.fillStyle = palette.line;
  context.fillRect(layout.gutter, Math.round(middle), layout.width - layout.gutter, 1 / ratio);
  context.fillStyle = palette.ink;
  return (value) => middle - (value / amplitude) * (lane.height / 2 - 3);
}

function drawEnvelope(scene: Scene, extremes: Float32Array): void {
  const { context, layout, ratio } = scene;
  const y = scaleFor(scene, amplitudeOf(extremes));
  for (let i = 0; i < extremes.length; i += 2) {
    if (extremes[i] > extremes[i + 1]) continue;
    const top = Math.floor(y(extremes[i + 1]) * ratio);
    context.fillRect(
      layout.gutter + i / 2 / ratio,
      top / ratio,
      1 / ratio,
      Math.max(1, Math.ceil(y(extremes[i]) * ratio) - top) / ratio,
    );
  }
}

function drawSamples(scene: Scene, samples: Float32Array, first: number): void {
  const { context, recording, palette } = scene;
  const y = scaleFor(scene, amplitudeOf(samples));
  const x = (i: number): number => scene.x((first + i + 0.5) / recording.sampleRate);
  inLane(scene, scene.layout.wave, () => {
    context.strokeStyle = palette.ink;
    context.lineWidth = 1;
    context.beginPath();
    for (let i = 0; i < samples.length; i++) context.lineTo(x(i), y(samples[i]));
    context.stroke();
    if (x(1) - x(0) >= DOT_GAP)
      for (let i = 0; i < samples.length; i++) context.fillRect(x(i) - 1.5, y(samples[i]) - 1.5, 3, 3);
  });
}

function drawChannel(scene: Scene): void {
  const { recording, view, layout, ratio } = scene;
  const columns = Math.round((layout.width - layout.gutter) * ratio);
  const [from, to] = [view.start * recording.sampleRate, view.end * recording.sampleRate];
  const perColumn = (to - from) / columns;
  const overview = peaksOf(recording.channel).held?.value;
  if (overview && (perColumn >= PEAK_SAMPLES || to - from > MOST_BLOCKS * BLOCK_SAMPLES)) {
    drawEnvelope(scene, envelope(overview, (2 * from) / PEAK_SAMPLES, (2 * perColumn) / PEAK_SAMPLES, columns));
  } else if (to - from > MOST_BLOCKS * BLOCK_SAMPLES) laneMessage(scene, layout.wave, 'Reading the recording…');
  else {
    const first = Math.max(0, Math.floor(from) - 1);
    const samples = gather(scene, first, Math.min(recording.frames, Math.ceil(to) + 1));
    if (perColumn > 1.5) drawEnvelope(scene, envelope(samples, from - first, perColumn, columns));
    else drawSamples(scene, samples, first);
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
