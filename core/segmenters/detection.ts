import { findPeaks } from '../dsp/peaks.ts';
import type { Track } from '../dsp/track.ts';

export interface Change {
  time: number;
  /** The method's own score over its threshold: from 1 up, the method proposes the change. */
  ratio: number;
}

/** What a method finds in one utterance. */
export interface Detection {
  curve: Track;
  changes: Change[];
}

/** A peak's prominence is judged within this distance, so that it does not depend on the length of the signal. */
const PROMINENCE_SECONDS = 0.5;

export function peakChanges(curve: Track, measure: 'height' | 'prominence', threshold: number): Change[] {
  return findPeaks(curve.values, Math.ceil(PROMINENCE_SECONDS / curve.step)).map((peak) => ({
    time: curve.start + peak.position * curve.step,
    ratio: peak[measure] / threshold,
  }));
}

/** A curve at the times of `frames`, with a change at each of its peaks. */
export function detectPeaks(
  { start, step }: Omit<Track, 'values'>,
  values: Float32Array,
  measure: 'height' | 'prominence',
  threshold: number,
): Detection {
  const curve = { start, step, values };
  return { curve, changes: peakChanges(curve, measure, threshold) };
}

/** In time order, without the changes that have a stronger one, itself kept, nearer than `seconds`. */
export function thinned(changes: readonly Change[], seconds: number): Change[] {
  const ordered = changes.toSorted((a, b) => a.time - b.time);
  const dropped = new Set<number>();
  for (const index of [...ordered.keys()].sort((a, b) => ordered[b].ratio - ordered[a].ratio)) {
    if (dropped.has(index)) continue;
    for (const direction of [-1, 1])
      for (let i = index + direction; Math.abs(ordered[i]?.time - ordered[index].time) < seconds; i += direction)
        dropped.add(i);
  }
  return ordered.filter((_, index) => !dropped.has(index));
}
