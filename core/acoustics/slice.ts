import type { Span } from '../annotation/tier.ts';
import { toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { gaussian } from '../dsp/windows.ts';
import { asSource, type Sound } from './grid.ts';
import { REFERENCE_POWER } from './settings.ts';
import { SILENCE_DB } from './spectrogram.ts';

/** Power spectral density in dB, from 0 Hz to half the sampling rate. */
export interface Slice {
  stepHz: number;
  levels: Float32Array;
}

/** A longer span is the mean of several windows, each a quarter of its length after the last. */
const LONGEST_WINDOW_SECONDS = 0.5;
const HOPS_PER_WINDOW = 4;
/** Padding a short window to this many samples makes its spectrum a smooth curve. */
const LEAST_PADDED = 1024;

/**
 * The spectrum of a span under a Gaussian window. For a span of no length, that is the spectrogram's window, whose
 * effective length is `windowSeconds`.
 */
export function spectralSlice(sound: Sound, { start, end }: Span, windowSeconds: number): Slice {
  const { read, sampleRate } = asSource(sound);
  const seconds = end > start ? end - start : 2 * windowSeconds;
  const length = Math.max(4, toSamples(seconds, sampleRate));
  const first = toSamples((start + end - seconds) / 2, sampleRate);
  const taper = gaussian(Math.min(length, toSamples(LONGEST_WINDOW_SECONDS, sampleRate)));
  const hops = Math.ceil((HOPS_PER_WINDOW * (length - taper.length)) / taper.length);
  const fft = RealFft.of(fftSize(Math.max(LEAST_PADDED, taper.length)));
  const sums = new Float64Array(fft.bins);
  for (let hop = 0; hop <= hops; hop++) {
    const frame = read(first + Math.round((hop * (length - taper.length)) / Math.max(1, hops)), taper.length);
    const power = fft.power(frame.map((sample, n) => sample * taper[n]));
    for (let bin = 0; bin < fft.bins; bin++) sums[bin] += power[bin];
  }
  const energy = taper.reduce((sum, weight) => sum + weight * weight, 0);
  const scale = 2 / (sampleRate * energy * (hops + 1) * REFERENCE_POWER);
  return {
    stepHz: sampleRate / fft.size,
    levels: Float32Array.from(sums, (sum) => Math.max(SILENCE_DB, 10 * Math.log10(sum * scale))),
  };
}
