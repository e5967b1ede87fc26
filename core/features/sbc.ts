import type { Signal } from '../audio/signal.ts';
import { daubechies } from '../dsp/wavelets.ts';
import { bandEdges, packetCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

export const SBC_EDGES_HZ: readonly number[] = bandEdges(125, [
  [6, 62.5],
  [10, 125],
  [3, 250],
  [9, 500],
]);

/** Subband-based cepstra (Sarikaya and Hansen): 28 bands, by the Daubechies filter of 32 taps. */
export function sbc(signal: Signal): Frames {
  return packetCepstra(signal, SBC_EDGES_HZ, () => daubechies(16));
}
