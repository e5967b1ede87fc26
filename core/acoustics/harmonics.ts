// Spectral tilt from the levels of single harmonics, with the correction for formants of Iseli, Shue and Alwan (2007).
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { fftSize, RealFft } from '../dsp/fft.ts';

/** In dB. The corrected ones need formants, and A3 needs the third. */
export interface Tilt {
  h1h2: number;
  h1a3: number;
  h1h2Corrected: number;
  h1a3Corrected: number;
}

/** Under a Hann window of this many periods, no harmonic leaks into the next. */
const WINDOW_PERIODS = 4;
const ZERO_PADDING = 4;
/** A harmonic is the highest level within this share of the pitch of where it is expected. */
const REACH = 0.15;
/** The correction is that of a filter at this rate, whatever the recording's. */
const FILTER_RATE = 16_000;

/** By how many dB a formant raises a frequency (their eq. 2). Measured bandwidths scatter too much, so they take Mannell's. */
function formantGain(hz: number, formantHz: number): number {
  const radius = Math.exp((-Math.PI * (80 + (120 * formantHz) / 5000)) / FILTER_RATE);
  const [at, pole] = [hz, formantHz].map((each) => (2 * Math.PI * each) / FILTER_RATE);
  const away = (angle: number): number => 1 - 2 * radius * Math.cos(angle) + radius ** 2;
  return 10 * Math.log10(away(pole) ** 2 / (away(at + pole) * away(at - pole)));
}

export function tiltAt(source: SignalSource, time: number, f0: number, [f1, f2, f3]: readonly number[]): Tilt {
  const { sampleRate } = source;
  const length = toSamples(WINDOW_PERIODS / f0, sampleRate);
  const frame = source.read(toSamples(time, sampleRate) - (length >> 1), length);
  for (let n = 0; n < length; n++) frame[n] *= Math.sin((Math.PI * (n + 0.5)) / length) ** 2;
  const fft = RealFft.of(fftSize(ZERO_PADDING * length));
  const power = fft.power(frame);
  const binHz = sampleRate / fft.size;
  const peakNear = (hz: number, reachHz: number): { hz: number; db: number } => {
    let best = Math.round(hz / binHz);
    for (let bin = Math.ceil((hz - reachHz) / binHz); bin <= (hz + reachHz) / binHz; bin++)
      if (power[bin] > power[best]) best = bin;
    return { hz: best * binHz, db: 10 * Math.log10(power[best]) };
  };
  const [h1, h2] = [1, 2].map((n) => peakNear(n * f0, REACH * f0).db);
  const a3 = peakNear(f3, Math.max(0.6 * f0, 0.05 * f3));
  const gain = (hz: number, ...formants: number[]): number =>
    formants.reduce((sum, each) => sum + formantGain(hz, each), 0);
  const first = h1 - gain(f0, f1, f2);
  return {
    h1h2: h1 - h2,
    h1a3: h1 - a3.db,
    h1h2Corrected: first - (h2 - gain(2 * f0, f1, f2)),
    h1a3Corrected: first - (a3.db - gain(a3.hz, f1, f2, f3)),
  };
}
