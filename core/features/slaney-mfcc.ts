import type { Signal } from '../audio/signal.ts';
import { triangularBank } from '../dsp/filter-bank.ts';
import { fourierCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

/** Forty filters: centres 66.7 Hz apart up to 1000 Hz, and in a constant ratio above. */
export const SLANEY_EDGES_HZ: readonly number[] = Array.from(
  { length: 42 },
  (_, i) => (200 / 3) * (2 + Math.min(i, 12)) * 1.0711703 ** Math.max(0, i - 12),
);

/** Slaney's MFCC, whose filters have equal areas. */
export function slaneyMfcc(signal: Signal): Frames {
  return fourierCepstra(signal, (binHz) => triangularBank(SLANEY_EDGES_HZ, binHz, true));
}
