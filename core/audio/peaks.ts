import type { SignalSource } from './signal.ts';

export const PEAK_SAMPLES = 256;
const BLOCK_SAMPLES = 1024 * PEAK_SAMPLES;

/** The lowest and the highest sample of every `PEAK_SAMPLES`, in turn. */
export function waveformPeaks(source: SignalSource): Float32Array {
  const peaks = new Float32Array(2 * Math.ceil(source.length / PEAK_SAMPLES));
  let at = 0;
  for (let first = 0; first < source.length; first += BLOCK_SAMPLES) {
    const block = source.read(first, Math.min(BLOCK_SAMPLES, source.length - first));
    for (let from = 0; from < block.length; from += PEAK_SAMPLES) {
      let low = block[from];
      let high = low;
      for (let i = Math.min(block.length, from + PEAK_SAMPLES) - 1; i > from; i--) {
        if (block[i] < low) low = block[i];
        if (block[i] > high) high = block[i];
      }
      peaks[at++] = low;
      peaks[at++] = high;
    }
  }
  return peaks;
}
