import type { Signal } from '../audio/signal.ts';
import { daubechies } from '../dsp/wavelets.ts';
import { bandEdges, packetCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

export const WPF_EDGES_HZ: readonly number[] = bandEdges(125, [
  [11, 125],
  [6, 250],
  [2, 500],
  [3, 1000],
]);

/** Wavelet packet features (Farooq and Datta): 22 bands, by the Daubechies filter of 12 taps. */
export function wpf(signal: Signal): Frames {
  return packetCepstra(signal, WPF_EDGES_HZ, () => daubechies(6));
}
