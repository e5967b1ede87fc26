import type { Span } from '../annotation/tier.ts';
import { toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { levinson } from '../dsp/lpc.ts';
import { RootFinder } from '../dsp/roots.ts';
import type { Track } from '../dsp/track.ts';
import { gaussian } from '../dsp/windows.ts';
import { asSource, centredGrid, frameReader, framesAround, type Grid, type Sound, undefinedTrack } from './grid.ts';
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
}

/** Poles this close to 0 Hz or the ceiling model the slope of the spectrum, not a resonance. */
const EDGE_HZ = 50;

export const emphasisOf = (fromHz: number, rate: number): number => Math.exp((-2 * Math.PI * fromHz) / rate);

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

/** Frequencies and bandwidths in Hz, a track for each formant, lowest first. */
export interface FormantAnalysis {
  ceilingHz: number;
  frequencies: Track[];
  bandwidths: Track[];
}

export interface Resonance {
  hz: number;
  bandwidthHz: number;
}

/** The resonances of an inverse filter at twice the ceiling's rate, lowest first. */
export function resonancesOf(filter: Float64Array, poles: RootFinder, ceilingHz: number): Resonance[] {
  if (!poles.solve(filter)) return [];
  const hzPerRadian = ceilingHz / Math.PI;
  const found: Resonance[] = [];
  for (let i = 0; i < poles.real.length; i++) {
    const [x, y] = [poles.real[i], poles.imaginary[i]];
    const hz = y > 0 ? Math.atan2(y, x) * hzPerRadian : 0;
    if (hz > EDGE_HZ && hz < ceilingHz - EDGE_HZ)
      found.push({ hz, bandwidthHz: Math.abs(Math.log(x * x + y * y)) * hzPerRadian });
  }
  return found.sort((a, b) => a.hz - b.hz);
}

/** A recording that stops short of the ceiling holds fewer formants. */
export function predictorOrder(
  askedHz: number,
  count: number,
  sampleRate: number,
): { ceilingHz: number; order: number } {
  const ceilingHz = Math.min(askedHz, sampleRate / 2);
  return { ceilingHz, order: Math.max(2, Math.ceil((2 * count * ceilingHz) / askedHz)) };
}

interface Predictor {
  ceilingHz: number;
  basis: Float64Array[];
}

function predict({ ceilingHz, basis }: Predictor, power: Float32Array, poles: RootFinder): Resonance[] {
  const lags = new Float64Array(basis.length);
  // Four lags at a time, since each sum must wait for its own last addition. Those past the end are dropped.
  for (let lag = 0; lag < lags.length; lag += 4) {
    const first = basis[lag];
    const second = basis[lag + 1] ?? first;
    const third = basis[lag + 2] ?? first;
    const fourth = basis[lag + 3] ?? first;
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let bin = 0; bin < first.length; bin++) {
      const value = power[bin];
      a += first[bin] * value;
      b += second[bin] * value;
      c += third[bin] * value;
      d += fourth[bin] * value;
    }
    lags[lag] = a;
    lags[lag + 1] = b;
    lags[lag + 2] = c;
    lags[lag + 3] = d;
  }
  return lags[0] > 0 ? resonancesOf(levinson(lags).filter, poles, ceilingHz) : [];
}

/**
 * Formants from the poles of a linear predictor. The window falls to zero at its ends, where the autocorrelation method
 * and Burg's give the same predictor.
 */
export class FormantAnalyser {
  readonly #grid: Grid;
  readonly #count: number;
  readonly #powerAt: (index: number) => Float32Array;
  readonly #newPredictor: (ceilingHz: number) => Predictor;
  readonly #predictors = new Map<number, Predictor>();

  constructor(sound: Sound, options: Omit<FormantOptions, 'ceilingHz'> = {}) {
    const { count = DEFAULT_ACOUSTICS.formantCount, windowSeconds = 0.025, preEmphasisFromHz = 50 } = options;
    const source = asSource(sound);
    const { sampleRate } = source;
    const taper = gaussian(toSamples(2 * windowSeconds, sampleRate));
    const fft = RealFft.of(fftSize(1.25 * taper.length));
    const emphasis = emphasisOf(preEmphasisFromHz, sampleRate);
    const [frame, power] = [new Float32Array(taper.length), new Float32Array(fft.bins)];
    this.#grid = centredGrid(source, 2 * windowSeconds, options.stepSeconds ?? windowSeconds / 4);
    this.#count = Math.ceil(count);
    const frameAt = frameReader(source, this.#grid, taper.length);
    this.#powerAt = (index): Float32Array => {
      const samples = frameAt(index);
      for (let n = 1; n < frame.length; n++) frame[n] = taper[n] * (samples[n] - emphasis * samples[n - 1]);
      return fft.power(frame, power);
    };
    this.#newPredictor = (askedHz): Predictor => {
      const { ceilingHz, order } = predictorOrder(askedHz, count, sampleRate);
      return { ceilingHz, basis: lagBasis(order, ceilingHz, preEmphasisFromHz, sampleRate, sampleRate / fft.size) };
    };
  }

  /** An analysis at each ceiling, of the whole sound or of the frames in and next to a span. */
  analyse(ceilingsHz: readonly number[], span?: Span): FormantAnalysis[] {
    const { first, ...grid } = span ? framesAround(this.#grid, span) : { ...this.#grid, first: 0 };
    const tracks = (): Track[] => Array.from({ length: this.#count }, () => undefinedTrack(grid));
    const analyses = ceilingsHz.map((ceilingHz) => ({ ceilingHz, frequencies: tracks(), bandwidths: tracks() }));
    const predictors = ceilingsHz.map((hz) => this.#predictors.get(hz) ?? this.#newPredictor(hz));
    for (const [i, hz] of ceilingsHz.entries()) this.#predictors.set(hz, predictors[i]);
    const poles = predictors.map(({ basis }) => new RootFinder(basis.length - 1));
    for (let frame = 0; frame < grid.count; frame++) {
      const power = this.#powerAt(first + frame);
      for (const [i, { frequencies, bandwidths }] of analyses.entries()) {
        const found = predict(predictors[i], power, poles[i]);
        for (let n = 0; n < Math.min(found.length, this.#count); n++) {
          frequencies[n].values[frame] = found[n].hz;
          bandwidths[n].values[frame] = found[n].bandwidthHz;
        }
      }
    }
    return analyses;
  }
}

/** Formant frequencies in Hz, lowest first. */
export function formants(sound: Sound, options: FormantOptions = {}): Track[] {
  return new FormantAnalyser(sound, options).analyse([options.ceilingHz ?? DEFAULT_ACOUSTICS.formantCeilingHz])[0]
    .frequencies;
}
