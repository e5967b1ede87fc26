import type { SignalSource } from '../audio/signal.ts';

/** The kernel reaches over this many zeros to either side, and is tabled at this many places between two. */
const ZEROS = 12;
const STEPS = 512;

const KERNEL = Float32Array.from({ length: ZEROS * STEPS + 2 }, (_, i) => {
  const angle = (Math.PI * i) / STEPS;
  return i === 0 ? 1 : (Math.sin(angle) / angle) * (0.5 + 0.5 * Math.cos(angle / ZEROS));
});

/** A short stretch of a source at another rate, with the first sample exactly at `start`. */
export function sincResampled(
  source: SignalSource,
  { start, end }: { start: number; end: number },
  rate: number,
): Float32Array {
  const ratio = rate / source.sampleRate;
  const cutoff = Math.min(1, ratio);
  const reach = ZEROS / cutoff;
  const first = Math.floor(start * source.sampleRate - reach);
  const input = source.read(first, Math.ceil(end * source.sampleRate + reach) - first + 1);
  const output = new Float32Array(Math.floor((end - start) * rate));
  for (let i = 0; i < output.length; i++) {
    const centre = start * source.sampleRate + i / ratio - first;
    let sum = 0;
    for (let n = Math.max(0, Math.ceil(centre - reach)); n <= centre + reach; n++)
      sum += input[n] * KERNEL[(Math.abs(n - centre) * cutoff * STEPS + 0.5) | 0];
    output[i] = cutoff * sum;
  }
  return output;
}
