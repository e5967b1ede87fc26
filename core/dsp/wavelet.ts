import type { Signal } from '../audio/signal.ts';
import { RealFft } from './fft.ts';

export type Wavelet = 'mexican-hat' | 'morlet';

const BLOCK = 8192;
/** Longer than half of either wavelet from 150 Hz up, at 16 kHz. */
const OVERLAP = 512;
const MORLET_RADIANS = 5;

/** The gain of each real, even wavelet at a multiple of the frequency at which it peaks. */
const RESPONSES: Record<Wavelet, (ratio: number) => number> = {
  'mexican-hat': (ratio) => ratio * ratio * Math.exp(1 - ratio * ratio),
  morlet: (ratio) => Math.exp(-0.5 * (MORLET_RADIANS * (ratio - 1)) ** 2),
};

/** The continuous wavelet transform, one scale at a time. Each row is valid until the next is asked for. */
export function* waveletRows(
  { samples, sampleRate }: Signal,
  wavelet: Wavelet,
  peaksHz: readonly number[],
): Generator<Float32Array> {
  const fft = RealFft.of(BLOCK);
  const stride = BLOCK - 2 * OVERLAP;
  const padded = new Float32Array(samples.length + OVERLAP);
  padded.set(samples, OVERLAP);
  const spectra = Array.from({ length: Math.ceil(samples.length / stride) }, (_, block) =>
    fft.forward(padded.subarray(block * stride, block * stride + BLOCK)),
  );
  const [row, work, gains] = [samples.length, BLOCK, BLOCK].map((length) => new Float32Array(length));
  for (const peakHz of peaksHz) {
    const gainAt = (bin: number): number => RESPONSES[wavelet]((bin * sampleRate) / BLOCK / peakHz);
    for (let i = 2; i < BLOCK; i += 2) gains[i] = gains[i + 1] = gainAt(i / 2);
    gains[1] = gainAt(BLOCK / 2);
    spectra.forEach((spectrum, block) => {
      for (let i = 0; i < BLOCK; i++) work[i] = spectrum[i] * gains[i];
      const length = Math.min(stride, row.length - block * stride);
      row.set(fft.inverse(work, work).subarray(OVERLAP, OVERLAP + length), block * stride);
    });
    yield row;
  }
}
