import { findPeaks } from '../dsp/peaks.ts';
import type { Track } from '../dsp/track.ts';
import { overMaximum } from './columns.ts';
import { type Change, type Detection, type PeakMeasure, peaksOf, withWeaker } from './detection.ts';
import { countOption, measureOption, type NumberOption, numberOption } from './options.ts';

export interface FittingOptions {
  /** β. */
  threshold: number;
  measure: PeakMeasure;
  /** γ. */
  fittingFrames: number;
  leastTransitions: number;
}

/** Weak candidates are what the method would find at this share of its threshold. */
const WEAK_SHARE = 0.3;

export function fittingOptions(
  tuned: FittingOptions,
): Record<Exclude<keyof FittingOptions, 'measure'>, NumberOption> & { measure: ReturnType<typeof measureOption> } {
  return {
    threshold: numberOption(
      tuned.threshold,
      [0.001, 1],
      'Threshold',
      'β: how far a peak of one feature must stand out, as a share of its highest.',
    ),
    measure: measureOption(tuned.measure, tuned.measure === 'rise' ? 'prominence' : 'rise'),
    fittingFrames: countOption(
      tuned.fittingFrames,
      [1, 16],
      'Fitting window (frames)',
      'γ: transitions this close are one boundary.',
    ),
    leastTransitions: countOption(
      tuned.leastTransitions,
      [1, 16],
      'Least transitions',
      'How many transitions a window needs.',
    ),
  };
}

/**
 * Per frame, how many windows have their barycentre there (Cherniz, Torres and Rufiner, eq. 4 and 5). Eq. 4 is printed
 * summing from the candidate onward, which measures no barycentre; here it sums over the window. Its minimum is a
 * median, and a tie goes to the frame nearest the mean.
 */
export function barycentreVotes(transitions: readonly number[], width: number, least: number): Float32Array {
  const votes = new Float32Array(transitions.length);
  for (let first = 0; first + width <= transitions.length; first++) {
    const counts = transitions.slice(first, first + width);
    const total = counts.reduce((a, b) => a + b);
    if (total < least) continue;
    const centre = counts.reduce((sum, count, i) => sum + count * i, 0) / total;
    const costs = counts.map(
      (_, c) => counts.reduce((sum, count, i) => sum + count * Math.abs(i - c), 0) + Math.abs(c - centre) / width,
    );
    votes[first + costs.indexOf(Math.min(...costs))]++;
  }
  return votes;
}

/** Relative thresholding of each feature's change (eq. 3), then one boundary for each cluster of transitions. */
export function fitBoundaries(
  { start, step }: Omit<Track, 'values'>,
  functions: Float32Array[],
  options: FittingOptions,
): Detection {
  const { threshold, fittingFrames, leastTransitions } = options;
  const values = new Float32Array(functions[0].length);
  const heights: number[][] = Array.from(values, () => []);
  for (const scaled of functions.map(overMaximum)) {
    for (const peak of peaksOf(scaled, step)) heights[peak.index].push(peak[options.measure]);
    for (let i = 0; i < values.length; i++) values[i] += Math.abs(scaled[i]) / functions.length;
  }
  function boundariesAt(level: number): Change[] {
    const transitions = heights.map((frame) => frame.filter((height) => height > level).length);
    return findPeaks(barycentreVotes(transitions, fittingFrames, leastTransitions), 1).map(({ index, position }) => {
      // The score is the threshold at which the cluster would have too few transitions.
      const near = heights.slice(Math.max(0, index - fittingFrames + 1), index + fittingFrames).flat();
      return {
        time: start + position * step,
        ratio: (near.sort((a, b) => b - a)[leastTransitions - 1] ?? 0) / threshold,
      };
    });
  }
  const changes = withWeaker(boundariesAt(threshold), boundariesAt(WEAK_SHARE * threshold), (fittingFrames * step) / 2);
  return { curve: { start, step, values }, changes };
}
