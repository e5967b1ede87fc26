// What the sound around a stop's release shows, millisecond by millisecond.
import type { Span } from '../annotation/tier.ts';
import { type SignalSource, toSamples } from '../audio/signal.ts';
import { sincResampled } from '../dsp/sinc.ts';

const RATE = 16_000;
const PER_MS = RATE / 1000;
/** The voice bar, the first formant, the higher formants, and frication. */
const BANDS_HZ = [
  [70, 400],
  [400, 1200],
  [1200, 3200],
  [3200, 7600],
];
/** A band's level is taken between each two of these times, in ms from the moment in question. */
const EDGES_MS = [-32, -16, -8, -3, 0, 2, 5, 10, 18, 32];
const MARGIN_MS = 40;
/** Levels are against the loudest 10 ms, in units of 20 dB, and go no lower than this share of its power. */
const LEAST_POWER = 1e-7;
const LOUDEST_MS = 10;
/** Periodicity is that of the lowest band, at 2 kHz, in windows that begin at these times. */
const PERIODIC = { decimation: 8, windowMs: 12, lags: [4, 28], fromMs: [-36, -24, -12, -4, 2, 10] };

export const SOUND_CUES: number = BANDS_HZ.length * (EDGES_MS.length - 1) + PERIODIC.fromMs.length;

/** A Butterworth filter of the second order, in place. */
function filter(samples: Float32Array, hz: number, kind: 'low' | 'high'): void {
  const [cos, alpha] = [Math.cos((2 * Math.PI * hz) / RATE), Math.sin((2 * Math.PI * hz) / RATE) / Math.SQRT2];
  const outer = (kind === 'low' ? 1 - cos : 1 + cos) / 2 / (1 + alpha);
  const middle = kind === 'low' ? 2 * outer : -2 * outer;
  const [first, second] = [(-2 * cos) / (1 + alpha), (1 - alpha) / (1 + alpha)];
  let [near, far] = [0, 0];
  for (let n = 0; n < samples.length; n++) {
    const x = samples[n];
    const y = outer * x + near;
    near = middle * x - first * y + far;
    far = outer * x - second * y;
    samples[n] = y;
  }
}

function bandOf(samples: Float32Array, [lowHz, highHz]: number[]): Float32Array {
  const band = samples.slice();
  for (let pass = 0; pass < 2; pass++) {
    filter(band, lowHz, 'high');
    filter(band, highHz, 'low');
  }
  return band;
}

/** The energy up to each millisecond. */
function runningEnergy(band: Float32Array): Float64Array {
  const sums = new Float64Array(Math.floor(band.length / PER_MS) + 1);
  for (let ms = 1, sum = 0; ms < sums.length; ms++) {
    for (let n = (ms - 1) * PER_MS; n < ms * PER_MS; n++) sum += band[n] * band[n];
    sums[ms] = sum;
  }
  return sums;
}

/** For every other millisecond, the greatest correlation of the window that begins there with one a period later. */
function periodicityOf(band: Float32Array): Float32Array {
  const { decimation, windowMs, lags } = PERIODIC;
  const slow = new Float32Array(band.length / decimation + 2 * lags[1] + windowMs * PER_MS);
  for (let n = 0; n * decimation < band.length; n++) slow[n] = band[n * decimation];
  const length = (windowMs * PER_MS) / decimation;
  const values = new Float32Array(Math.ceil(band.length / PER_MS / 2));
  for (let at = 0; at < values.length; at++) {
    const first = (2 * at * PER_MS) / decimation;
    for (let lag = lags[0]; lag <= lags[1]; lag++) {
      let product = 0;
      let energy = 1e-20;
      for (let n = first; n < first + length; n++) {
        product += slow[n] * slow[n + lag];
        energy += slow[n] * slow[n] + slow[n + lag] * slow[n + lag];
      }
      values[at] = Math.max(values[at], (2 * product) / energy);
    }
  }
  return values;
}

/** Writes `SOUND_CUES` values at the start of a row of `width` for each millisecond from `start` on. */
export function soundCues(source: SignalSource, start: number, ms: number, width: number): Float32Array {
  const span: Span = { start: start - MARGIN_MS / 1000, end: start + (ms + MARGIN_MS) / 1000 };
  const length = (ms + 2 * MARGIN_MS) * PER_MS;
  const samples = new Float32Array(length);
  samples.set(
    source.sampleRate === RATE
      ? source.read(toSamples(span.start, RATE), length)
      : sincResampled(source, span, RATE).subarray(0, length),
  );
  const offset = samples[0];
  for (let n = 0; n < length; n++) samples[n] -= offset;
  const bands = BANDS_HZ.map((edges) => bandOf(samples, edges));
  const energies = bands.map(runningEnergy);
  let loudest = 1e-20;
  for (let at = LOUDEST_MS; at < energies[0].length; at++)
    loudest = Math.max(loudest, energies.reduce((sum, band) => sum + band[at] - band[at - LOUDEST_MS], 0) / LOUDEST_MS);
  const periodicity = periodicityOf(bands[0]);
  const cues = new Float32Array(ms * width);
  for (let row = 0; row < ms; row++) {
    const now = row + MARGIN_MS;
    let at = row * width;
    for (const band of energies)
      for (let edge = 1; edge < EDGES_MS.length; edge++) {
        const power =
          (band[now + EDGES_MS[edge]] - band[now + EDGES_MS[edge - 1]]) / (EDGES_MS[edge] - EDGES_MS[edge - 1]);
        cues[at++] = Math.log10(LEAST_POWER + power / loudest) / 2 + 1.5;
      }
    for (const from of PERIODIC.fromMs) cues[at++] = 2 * periodicity[(now + from) >> 1] - 1;
  }
  return cues;
}
