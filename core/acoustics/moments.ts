import type { Span } from '../annotation/tier.ts';
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';
import { hann } from '../dsp/windows.ts';

export interface Moments {
  centreOfGravityHz: number;
  deviationHz: number;
  skewness: number;
  /** Less 3, so that it is 0 for a normal curve. */
  kurtosis: number;
}

/** No fricative is longer, and a mislabelled hour would fill the memory. */
const LONGEST_SECONDS = 10;

/** The moments of a span's power spectrum, under a Hann window and with no pre-emphasis; none for silence. */
export function spectralMoments(source: SignalSource, { start, end }: Span): Moments | undefined {
  const first = toSamples(start, source.sampleRate);
  const length = toSamples(end, source.sampleRate) - first;
  if (length < 4 || end - start > LONGEST_SECONDS) return undefined;
  const taper = hann(length);
  const fft = RealFft.of(fftSize(length));
  const power = fft.power(source.read(first, length).map((sample, n) => sample * taper[n]));
  const binHz = source.sampleRate / fft.size;
  const total = power.reduce((sum, value) => sum + value, 0);
  if (!(total > 0)) return undefined;
  const about = (centreHz: number, order: number): number =>
    power.reduce((sum, value, bin) => sum + value * (bin * binHz - centreHz) ** order, 0) / total;
  const centreOfGravityHz = about(0, 1);
  const [second, third, fourth] = [2, 3, 4].map((order) => about(centreOfGravityHz, order));
  return {
    centreOfGravityHz,
    deviationHz: Math.sqrt(second),
    skewness: third / second ** 1.5,
    kurtosis: fourth / second ** 2 - 3,
  };
}
