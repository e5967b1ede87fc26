import type { Signal } from '../audio/signal.ts';
import { triangularBank } from '../dsp/filter-bank.ts';
import { bandEdges, fourierCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

export const LFCC_EDGES_HZ: readonly number[] = bandEdges(133, [[41, 164]]);

/** Linear-frequency cepstral coefficients (Davis and Mermelstein): forty filters of equal width and height. */
export function lfcc(signal: Signal): Frames {
  return fourierCepstra(signal, (binHz) => triangularBank(LFCC_EDGES_HZ, binHz));
}
