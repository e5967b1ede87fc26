import type { Signal } from '../audio/signal.ts';
import { hzToMel, melToHz, triangularFilter } from '../dsp/filter-bank.ts';
import { fourierCepstra } from './alignment-setup.ts';
import type { Frames } from './frames.ts';

/** The original bank has 29 filters from 0 to 6250 Hz. Its two lowest are dropped, and one is added above. */
const ORIGINAL = { filters: 29, lowHz: 0, highHz: 6250 };
const DROPPED = 2;
const FILTERS = 28;

/** A triangle, symmetric in mel, whose equivalent rectangular bandwidth is the ear's (Moore and Glasberg). */
function cornersHz(centreHz: number): [low: number, centre: number, high: number] {
  const bandwidth = 6.23e-6 * centreHz ** 2 + 93.39e-3 * centreHz + 28.52;
  const low = Math.hypot(bandwidth, 700 + centreHz) - 700 - bandwidth;
  return [low, centreHz, low + 2 * bandwidth];
}

/** The centre, in mel, of the filter that has a given corner at `hz`. */
function centreMel(corner: 0 | 2, hz: number): number {
  let centre = hz;
  for (let round = 0; round < 30; round++) centre += hz - cornersHz(centre)[corner];
  return hzToMel(centre);
}

const FIRST_MEL = centreMel(0, ORIGINAL.lowHz);
const STEP_MEL = (centreMel(2, ORIGINAL.highHz) - FIRST_MEL) / (ORIGINAL.filters - 1);
export const HFCC_CORNERS_HZ = Array.from({ length: FILTERS }, (_, i) =>
  cornersHz(melToHz(FIRST_MEL + (DROPPED + i) * STEP_MEL)),
);

/** Human factor cepstral coefficients (Skowronski and Harris), with an E-factor of one. */
export function hfcc(signal: Signal): Frames {
  return fourierCepstra(signal, (binHz) => HFCC_CORNERS_HZ.map((corners) => triangularFilter(...corners, binHz)));
}
