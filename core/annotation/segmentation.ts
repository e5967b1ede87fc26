import type { Track } from '../dsp/track.ts';

export interface Candidate {
  time: number;
  /** From 0 to 1. For `neural` it is the chance of lying within 20 ms of a true boundary. */
  strength: number;
}

/** What a text-free method found. Weak candidates are kept, so that sensitivity changes without a re-run. */
export interface Segmentation {
  /** How much the signal changes, from 0 up. */
  curve: Track;
  /** In time order. */
  candidates: Candidate[];
  /** The strength from which the method proposes a candidate. */
  threshold: number;
  /** The likeliest broad class per frame, as an index into `BROAD_CLASSES`, where the method can tell. */
  classes?: Track;
}

export function proposed(
  segmentation: { candidates: readonly Candidate[]; threshold: number },
  threshold: number = segmentation.threshold,
): Candidate[] {
  return segmentation.candidates.filter((candidate) => candidate.strength >= threshold);
}
