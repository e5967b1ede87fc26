import { toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { levinson } from '../dsp/lpc.ts';
import { RootFinder } from '../dsp/roots.ts';
import type { Track } from '../dsp/track.ts';
import { gaussian } from '../dsp/windows.ts';
import { asSource, centredGrid, frameReader, type Sound, undefinedTrack, wantedFrames } from './grid.ts';
import { DEFAULT_ACOUSTICS } from './settings.ts';

export interface FormantOptions {
  ceilingHz?: number;
  /** How many formants to look for below the ceiling; halves are allowed. */
  count?: number;
  /** The effective length; the Gaussian window is twice as long. */
  windowSeconds?: number;
  preEmphasisFromHz?: number;
  /** A quarter of the window when absent. */
  stepSeconds?: number;
  /** When given, only the frames next to these times are computed. */
  times?: readonly number[];
}

/** Poles this close to 0 Hz or the ceiling model the slope of the spectrum, not a resonance. */
const EDGE_HZ = 50;

const emphasisOf = (fromHz: number, rate: number): number => Math.exp((-2 * Math.PI * fromHz) / rate);

function emphasisPower(hz: number, fromHz: number, rate: number): number {
  const factor = emphasisOf(fromHz, rate);
  return 1 + factor * factor - 2 * factor * Math.cos((2 * Math.PI * hz) / rate);
}

/**
 * Rows that turn a power spectrum into the autocorrelation that the sound would have if it were resampled to twice the
 * ceiling and pre-emphasised there: selective linear prediction (Makhoul, 1975).
 */
function lagBasis(order: number, ceilingHz: number, fromHz: number, rate: number, binHz: number): Float64Array[] {
  const edge = ceilingHz / binHz;
  const weights = Float64Array.from({ length: Math.ceil(edge + 0.5) }, (_, bin) => {
    const width = Math.min(edge, bin + 0.5) - Math.max(0, bin - 0.5);
    return (width * emphasisPower(bin * binHz, fromHz, 2 * ceilingHz)) / emphasisPower(bin * binHz, fromHz, rate);
  });
  return Array.from({ length: order + 1 }, (_, lag) =>
    weights.map((weight, bin) => weight * Math.cos(Math.PI * lag * Math.min(1, bin / edge))),
  );
}

/**
 * Formant frequencies in Hz, lowest first, from the poles of a linear predictor. The window falls to zero at its ends,
 * where the autocorrelation method and Burg's give the same predictor.
 */
export function formants(sound: Sound, options: FormantOptions = {}): Track[] {
  const { ceilingHz: askedHz = DEFAULT_ACOUSTICS.formantCeilingHz, count = DEFAULT_ACOUSTICS.formantCount } = options;
  const { windowSeconds = 0.025, preEmphasisFromHz = 50, stepSeconds = windowSeconds / 4 } = options;
  const source = asSource(sound);
  const { sampleRate } = source;
  // A recording that stops short of the ceiling holds fewer formants.
  const ceilingHz = Math.min(askedHz, sampleRate / 2);
  const order = Math.max(2, Math.ceil((2 * count * ceilingHz) / askedHz));

  const grid = centredGrid(source, 2 * windowSeconds, stepSeconds);
  const taper = gaussian(toSamples(2 * windowSeconds, sampleRate));
  const fft = RealFft.of(fftSize(1.25 * taper.length));
  const basis = lagBasis(order, ceilingHz, preEmphasisFromHz, sampleRate, sampleRate / fft.size);
  const emphasis = emphasisOf(preEmphasisFromHz, sampleRate);
  const frameAt = frameReader(source, grid, taper.length);
  const [frame, power] = [new Float32Array(taper.length), new Float32Array(fft.bins)];
  const [lags, filter] = [new Float64Array(order + 1), new Float64Array(order + 1)];
  const poles = new RootFinder(order);
  const tracks = Array.from({ length: Math.ceil(count) }, () => undefinedTrack(grid));

  for (const index of wantedFrames(grid, options.times)) {
    const samples = frameAt(index);
    for (let n = 1; n < frame.length; n++) frame[n] = taper[n] * (samples[n] - emphasis * samples[n - 1]);
    fft.power(frame, power);
    for (let lag = 0; lag <= order; lag++) {
      const row = basis[lag];
      let sum = 0;
      for (let bin = 0; bin < row.length; bin++) sum += row[bin] * power[bin];
      lags[lag] = sum;
    }
    if (!(lags[0] > 0) || !poles.solve(levinson(lags, filter).filter)) continue;
    const found: number[] = [];
    for (let i = 0; i < order; i++) {
      const hz = poles.imaginary[i] > 0 ? (Math.atan2(poles.imaginary[i], poles.real[i]) / Math.PI) * ceilingHz : 0;
      if (hz > EDGE_HZ && hz < ceilingHz - EDGE_HZ) found.push(hz);
    }
    found.sort((a, b) => a - b);
    for (let i = 0; i < Math.min(found.length, tracks.length); i++) tracks[i].values[index] = found[i];
  }
  return tracks;
}
