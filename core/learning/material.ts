import type { Interval } from '../annotation/annotation.ts';

/** A stretch in which a person has checked or imported every boundary. */
export interface CheckedSpan {
  start: number;
  end: number;
  /** Gapless from `start` to `end`. */
  intervals: Interval[];
  /** Whether the labels are to be learned from, a blank being a pause. If not, only the boundaries are. */
  labelled: boolean;
}

/** Learning is refused with fewer checked boundaries than this, since no test of it would mean anything. */
export const LEAST_BOUNDARIES = 30;
/** From this many it is worth offering unasked: about twenty words. */
export const OFFER_BOUNDARIES = 100;
