import { findPeaks, type Peak } from '../dsp/peaks.ts';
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

export type PeakMeasure = 'height' | 'prominence' | 'rise';

export function peaksOf(values: ArrayLike<number>, stepSeconds: number): Peak[] {
  return findPeaks(values, Math.ceil(PROMINENCE_SECONDS / stepSeconds));
}

export function peakChanges(curve: Track, measure: PeakMeasure, threshold: number): Change[] {
  return peaksOf(curve.values, curve.step).map((peak) => ({
    time: curve.start + peak.position * curve.step,
    ratio: peak[measure] / threshold,
  }));
}

/** A curve at the times of `frames`, with a change at each of its peaks. */
export function detectPeaks(
  { start, step }: Omit<Track, 'values'>,
  values: Float32Array,
  measure: PeakMeasure,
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

/**
 * For methods that decide in sequence, and so have no one score to put a threshold on: all that the method proposes,
 * and below the threshold those of `others` that lie at least `seconds` from anything stronger.
 */
export function withWeaker(proposed: readonly Change[], others: readonly Change[], seconds: number): Change[] {
  const strong = proposed.map(({ time, ratio }) => ({ time, ratio: Math.max(1, ratio) }));
  const weak = others
    .filter(({ time }) => strong.every((change) => Math.abs(change.time - time) >= seconds))
    .map(({ time, ratio }) => ({ time, ratio: Math.tanh(Math.min(ratio, 3)) }));
  return [...strong, ...thinned(weak, seconds)];
}
