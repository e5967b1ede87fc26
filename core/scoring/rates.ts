import { type MatchCounts, share } from './matching.ts';

/** The papers count false alarms against the number of 10 ms frames. */
const FRAME_SECONDS = 0.01;

export interface ErrorRates {
  /** MDR (Almpanidis and Kotropoulos, eq. 28): the share of true boundaries that were missed. */
  missedDetection: number;
  /** FAR (eq. 27): false boundaries per frame that holds no true one. */
  falseAlarm: number;
  /** PC (Cherniz, Torres and Rufiner, eq. 6): the share of true boundaries that were found. */
  correct: number;
  /** PI: false boundaries per frame. */
  inserted: number;
}

export function errorRates({ reference, proposed, hits }: MatchCounts, seconds: number): ErrorRates {
  const frames = Math.round(seconds / FRAME_SECONDS);
  return {
    missedDetection: share(reference - hits, reference),
    falseAlarm: share(proposed - hits, frames - reference),
    correct: share(hits, reference),
    inserted: share(proposed - hits, frames),
  };
}
