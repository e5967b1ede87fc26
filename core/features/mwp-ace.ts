import type { Signal } from '../audio/signal.ts';
import { symlet } from '../dsp/wavelets.ts';
import { bandEdges, packetCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

export const MWP_ACE_EDGES_HZ: readonly number[] = bandEdges(125, [
  [7, 125],
  [4, 250],
  [4, 500],
  [3, 1000],
]);

/** Mixed wavelet packets (Nogueira and others): 18 bands, by symlet 6 at the first level, 5 at the next, and so on. */
export function mwpAce(signal: Signal): Frames {
  return packetCepstra(signal, MWP_ACE_EDGES_HZ, (level) => symlet(6 - level));
}
