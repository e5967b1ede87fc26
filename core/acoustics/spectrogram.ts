import { type Signal, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { gaussian } from '../dsp/windows.ts';
import { REFERENCE_POWER } from './settings.ts';

export interface SpectrogramOptions {
  /** The centre of the first column, and the spacing of the columns, in seconds. */
  start: number;
  step: number;
  columns: number;
  /** Equal bands from 0 to `maxHz`. */
  rows: number;
  /** The effective length, as Praat counts it; the Gaussian window is twice as long. */
  windowSeconds: number;
  maxHz: number;
  /** About 1000 Hz, whose level it leaves unchanged. */
  preEmphasisDbPerOctave: number;
}

/** The level of digital silence, and of rows above the Nyquist frequency. */
export const SILENCE_DB = -200;

const DB_PER_NEPER = 10 / Math.LN10;

/** Power spectral density in dB, column after column, with the lowest row first. */
export function spectrogram({ samples, sampleRate }: Signal, options: SpectrogramOptions): Float32Array {
  const { start, step, columns, rows, maxHz } = options;
  const taper = gaussian(Math.max(4, toSamples(2 * options.windowSeconds, sampleRate)));
  // Padding to twice the window makes the spectrum smooth enough to interpolate.
  const fft = RealFft.of(fftSize(2 * taper.length));
  const scale = 2 / (sampleRate * taper.reduce((sum, weight) => sum + weight * weight, 0) * REFERENCE_POWER);
  const binsPerRow = ((maxHz / rows) * fft.size) / sampleRate;
  const audibleRows = Math.min(rows, Math.ceil((fft.bins - 1) / binsPerRow - 0.5));
  const bins = Math.min(fft.bins, Math.ceil(rows * binsPerRow) + 2);
  const emphasisDb = Float32Array.from(
    { length: rows },
    (_, row) => options.preEmphasisDbPerOctave * Math.log2(((row + 0.5) * maxHz) / rows / 1000),
  );

  const picture = new Float32Array(columns * rows).fill(SILENCE_DB);
  const frame = new Float32Array(taper.length);
  const levels = new Float32Array(fft.bins);
  for (let column = 0; column < columns; column++) {
    const first = Math.round((start + column * step) * sampleRate - taper.length / 2);
    const [from, to] = [Math.max(0, -first), Math.min(taper.length, samples.length - first)];
    if (to <= from) continue;
    if (to - from < taper.length) frame.fill(0);
    for (let n = from; n < to; n++) frame[n] = taper[n] * samples[first + n];
    fft.power(frame, levels);
    for (let bin = 0; bin < bins; bin++) levels[bin] = DB_PER_NEPER * Math.log(levels[bin] * scale + 1e-30);
    for (let row = 0; row < audibleRows; row++) {
      const position = (row + 0.5) * binsPerRow;
      const below = Math.floor(position);
      let level = levels[below] + (position - below) * (levels[below + 1] - levels[below]);
      // A row that spans several bins shows the strongest, so that no harmonic falls between rows.
      if (binsPerRow > 1)
        for (let bin = Math.ceil(row * binsPerRow); bin < Math.min(bins, (row + 1) * binsPerRow); bin++)
          level = Math.max(level, levels[bin]);
      picture[column * rows + row] = Math.max(SILENCE_DB, level + emphasisDb[row]);
    }
  }
  return picture;
}
