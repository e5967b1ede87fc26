import { RealFft } from '../dsp/fft.ts';
import { applyBank, type Filter, triangularBank } from '../dsp/filter-bank.ts';
import { WHISPER_RATE, WINDOW_ROWS, WINDOW_SECONDS } from './config.ts';

const FRAME = 400;
const HOP = 160;
const LENGTH = WINDOW_SECONDS * WHISPER_RATE;
/** The lowest value, and the range that is kept under the highest, in powers of ten. */
const FLOOR = -10;
const RANGE = 8;

/** Slaney's mel scale: linear up to 1000 Hz, which is 15 mel, and logarithmic above. */
const LOG_STEP = Math.log(6.4) / 27;
const slaneyHz = (mel: number): number => (mel < 15 ? (200 * mel) / 3 : 1000 * Math.exp(LOG_STEP * (mel - 15)));

function melBank(bands: number): Filter[] {
  const top = 15 + Math.log(WHISPER_RATE / 2 / 1000) / LOG_STEP;
  const edges = Array.from({ length: bands + 2 }, (_, i) => slaneyHz((top * i) / (bands + 1)));
  return triangularBank(edges, WHISPER_RATE / FRAME, true);
}

/** Whisper's input for a window of up to 30 s, which is filled up with silence: the frames of each band in turn. */
export function logMel(samples: Float32Array, bands: number, frames: number = 2 * WINDOW_ROWS): Float32Array {
  const bank = melBank(bands);
  // PFFFT has no transform of 400 points, but those are the even bins of one of 800.
  const fft = RealFft.of(2 * FRAME);
  const hann = Float32Array.from({ length: FRAME }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * n) / FRAME));
  const frame = new Float32Array(FRAME);
  const fine = new Float32Array(fft.bins);
  const power = new Float32Array(FRAME / 2 + 1);
  const energies = new Float32Array(bands);
  const mel = new Float32Array(bands * frames).fill(FLOOR);
  let highest = FLOOR;
  for (let at = 0; at < frames && at * HOP - FRAME / 2 < samples.length; at++) {
    for (let n = 0; n < FRAME; n++) {
      const index = Math.abs(at * HOP - FRAME / 2 + n);
      const mirrored = index < LENGTH ? index : 2 * (LENGTH - 1) - index;
      frame[n] = mirrored < samples.length ? hann[n] * samples[mirrored] : 0;
    }
    fft.power(frame, fine);
    for (let bin = 0; bin < power.length; bin++) power[bin] = fine[2 * bin];
    applyBank(bank, power, energies);
    for (let band = 0; band < bands; band++) {
      const level = Math.max(FLOOR, Math.log10(energies[band]));
      mel[band * frames + at] = level;
      highest = Math.max(highest, level);
    }
  }
  for (let i = 0; i < mel.length; i++) mel[i] = (Math.max(mel[i], highest - RANGE) + 4) / 4;
  return mel;
}
