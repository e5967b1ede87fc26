import type { z } from 'zod';
import type { Segmentation } from '../annotation/segmentation.ts';
import type { Signal } from '../audio/signal.ts';
import { findPeaks, type Peak } from '../dsp/peaks.ts';
import { maximum } from '../dsp/statistics.ts';
import type { Track } from '../dsp/track.ts';
import { overMaximum } from './columns.ts';
import { type Definition, defineMethod, type OptionsOf } from './define.ts';
import { type Change, type Detection, type PeakMeasure, peaksOf, withWeaker } from './detection.ts';
import type { Method } from './method.ts';
import { countOption, measureOption, numberOption, switchOption } from './options.ts';
import { analyseUtterances, type UtteranceOptions } from './utterances.ts';

export interface FittingOptions {
  /** β. */
  threshold: number;
  measure: PeakMeasure;
  /** γ. */
  fittingFrames: number;
  leastTransitions: number;
  commonScale?: boolean;
}

/** How much each feature changes, frame by frame. */
export interface ChangeFunctions extends Omit<Track, 'values'> {
  functions: Float32Array[];
}

interface Transitions {
  curve: Track;
  /** Per frame, η of eq. 3 for each feature that peaks there. */
  heights: number[][];
}

/** Weak candidates are what the method would find at this share of its threshold. */
const WEAK_SHARE = 0.3;
/** Too small for any frame's transitions to outweigh a vote. */
const TIE_BREAK = 1e-3;

export function fittingOptions(tuned: FittingOptions): {
  [Key in keyof FittingOptions]-?: z.ZodType<FittingOptions[Key]>;
} {
  return {
    threshold: numberOption(
      tuned.threshold,
      [0.001, 1],
      'Threshold',
      'β: how far a peak of one feature must stand out, as a share of the highest.',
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
    commonScale: switchOption(false, 'Common scale', 'β is a share of the highest of all features, not of each one’s.'),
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
    let [total, moment] = [0, 0];
    for (let i = 0; i < width; i++) {
      total += transitions[first + i];
      moment += transitions[first + i] * i;
    }
    if (total < least) continue;
    let [best, leastCost] = [0, Infinity];
    for (let c = 0; c < width; c++) {
      let cost = Math.abs(c - moment / total) / width;
      for (let i = 0; i < width; i++) cost += transitions[first + i] * Math.abs(i - c);
      if (cost < leastCost) [best, leastCost] = [c, cost];
    }
    votes[first + best]++;
  }
  return votes;
}

/**
 * The frames at which the votes peak. Where transitions are dense, every frame gets one vote, and the whole run would
 * be one peak or none; so on a plateau as wide as the window, frames are ranked by their own transitions.
 */
function fittedFrames(heights: readonly number[][], level: number, width: number, least: number): Peak[] {
  const [counts, weights] = [heights.map(() => 0), heights.map(() => 0)];
  heights.forEach((frame, m) => {
    for (const height of frame) {
      if (height <= level) continue;
      counts[m]++;
      weights[m] += height;
    }
  });
  const votes = Float64Array.from(barycentreVotes(counts, width, least));
  for (let [from, to] = [0, 1]; from < votes.length; from = to++) {
    while (votes[to] === votes[from]) to++;
    if (votes[from] > 0 && to - from >= width) for (let m = from; m < to; m++) votes[m] += TIE_BREAK * weights[m];
  }
  return findPeaks(votes, 1);
}

function transitionsOf({ start, step, functions }: ChangeFunctions, options: FittingOptions): Transitions {
  // Brought to the height of the first, the later principal components, which are mostly noise, would peak everywhere.
  const highest = maximum(functions.map(maximum)) || 1;
  const values = new Float32Array(functions[0].length);
  const heights: number[][] = Array.from(values, () => []);
  for (const one of functions) {
    const scaled = options.commonScale ? one.map((value) => value / highest) : overMaximum(one);
    for (const peak of peaksOf(scaled, step)) heights[peak.index].push(peak[options.measure]);
    for (let i = 0; i < values.length; i++) values[i] += Math.abs(scaled[i]) / functions.length;
  }
  return { curve: { start, step, values }, heights };
}

/** Relative thresholding of each feature's change (eq. 3), then one boundary for each cluster of transitions. */
function fitTransitions({ curve, heights }: Transitions, options: FittingOptions): Detection {
  const { threshold, fittingFrames, leastTransitions } = options;
  const boundariesAt = (level: number): Change[] =>
    fittedFrames(heights, level, fittingFrames, leastTransitions).map(({ index, position }) => {
      // The score is the threshold at which the cluster would have too few transitions.
      const near = heights.slice(Math.max(0, index - fittingFrames + 1), index + fittingFrames).flat();
      return {
        time: curve.start + position * curve.step,
        ratio: (near.sort((a, b) => b - a)[leastTransitions - 1] ?? 0) / threshold,
      };
    });
  const spacing = (fittingFrames * curve.step) / 2;
  return { curve, changes: withWeaker(boundariesAt(threshold), boundariesAt(WEAK_SHARE * threshold), spacing) };
}

export function fitBoundaries(
  times: Omit<Track, 'values'>,
  functions: Float32Array[],
  options: FittingOptions,
): Detection {
  return fitTransitions(transitionsOf({ ...times, functions }, options), options);
}

/** A method of Esposito and Aversano's kind, from its change functions. */
export function defineFittedMethod<Shape extends z.ZodRawShape & ReturnType<typeof fittingOptions>>(
  definition: Omit<Definition<Shape>, 'detect'> & {
    changeFunctions(signal: Signal, options: OptionsOf<Shape>): ChangeFunctions;
  },
): Method {
  type Options = OptionsOf<Shape> & FittingOptions & UtteranceOptions;
  const method = defineMethod({
    ...definition,
    detect(signal, options): Detection {
      const { functions, ...times } = definition.changeFunctions(signal, options);
      return fitBoundaries(times, functions, options as Options);
    },
  });
  return {
    ...method,
    byThreshold(source, given, progress): (threshold: number) => Segmentation {
      const options = method.options.parse(given) as Options;
      const analyse = (signal: Signal): Transitions =>
        transitionsOf(definition.changeFunctions(signal, options), options);
      const decideBy = analyseUtterances(source, options, analyse, progress);
      return (threshold) => decideBy((transitions) => fitTransitions(transitions, { ...options, threshold }));
    },
  };
}
