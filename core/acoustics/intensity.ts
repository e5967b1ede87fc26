import { toSamples } from '../audio/signal.ts';
import type { Track } from '../dsp/track.ts';
import { asSource, centredGrid, frameReader, type Sound, undefinedTrack } from './grid.ts';
import { DEFAULT_ACOUSTICS, REFERENCE_POWER } from './settings.ts';

export interface IntensityOptions {
  /** The lowest pitch whose periods must not show as ripple. */
  floorHz?: number;
}

/** The window lasts 6.4 periods of the floor, 3.2 in effect, and moves by 0.8. */
const WINDOW_PERIODS = 6.4;
const STEP_PERIODS = 0.8;
const KAISER_BETA = 20;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Power in dB under a Kaiser window, with the local mean removed; undefined in digital silence. */
export function intensity(sound: Sound, options: IntensityOptions = {}): Track {
  const { floorHz = DEFAULT_ACOUSTICS.pitchFloorHz } = options;
  const source = asSource(sound);
  const grid = centredGrid(source, WINDOW_PERIODS / floorHz, STEP_PERIODS / floorHz);
  const length = toSamples(WINDOW_PERIODS / floorHz, source.sampleRate);
  const weights = Float64Array.from({ length }, (_, n) =>
    besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * n + 1) / length - 1) ** 2)),
  );
  const total = weights.reduce((a, b) => a + b, 0);
  const frameAt = frameReader(source, grid, length);
  const track = undefinedTrack(grid);
  for (let index = 0; index < grid.count; index++) {
    const frame = frameAt(index);
    let sum = 0;
    for (let n = 0; n < length; n++) sum += frame[n];
    const mean = sum / length;
    let energy = 0;
    for (let n = 0; n < length; n++) energy += weights[n] * (frame[n] - mean) * (frame[n] - mean);
    if (energy > 0) track.values[index] = 10 * Math.log10(energy / total / REFERENCE_POWER);
  }
  return track;
}
