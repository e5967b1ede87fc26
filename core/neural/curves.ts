import type { SignalSource } from '../audio/signal.ts';
import { logistic, logit } from '../dsp/logistic.ts';
import { findPeaks } from '../dsp/peaks.ts';
import { mean } from '../dsp/statistics.ts';
import { BROAD_CLASSES, broadClassOfManner } from '../phones/classes.ts';
import { TICK_SECONDS } from './input.ts';
import { CLASS_SOUNDS, OUTPUT, PARTS, SILENT_STATE, TICKS_PER_FRAME } from './outputs.ts';
import { frameCount, runNetwork, type Weights } from './run-network.ts';

/** What is kept of the network's output over a whole recording. */
export interface Curves {
  /** Per tick, from 0 to 1. */
  boundary: Float32Array;
  /** What the narrow boundary adds to that: the releases of stops. */
  release: Float32Array;
  /** Per frame: the probability of silence, and the likeliest of `BROAD_CLASSES`. */
  silence: Float32Array;
  classes: Float32Array;
}

/** A peak of the boundary curve, with the measures from which its confidence is reckoned. */
export interface BoundaryPeak {
  time: number;
  cues: number[];
}

const BROAD_OF_CLASS = CLASS_SOUNDS.map(({ manner }) => BROAD_CLASSES.indexOf(broadClassOfManner(manner)));
const BROAD_SILENCE = BROAD_CLASSES.indexOf('silence');
const LEAST_HEIGHT = 0.02;
const TOLERANCE_TICKS = 4;
const PROMINENCE_TICKS = 12;
const TEMPO_REACH_TICKS = 80;
const SILENCE_REACH_FRAMES = 4;

export function curvesOf(source: SignalSource, weights: Weights, progress?: (fraction: number) => void): Curves {
  const total = frameCount(source);
  const boundary = new Float32Array(total * TICKS_PER_FRAME);
  const release = new Float32Array(total * TICKS_PER_FRAME);
  const silence = new Float32Array(total);
  const classes = new Float32Array(total);
  const broad = new Float32Array(BROAD_CLASSES.length);
  for (const { firstFrame, frames, output } of runNetwork(source, weights)) {
    for (let frame = firstFrame, at = 0; at < output.length; frame++, at += OUTPUT.width) {
      for (let tick = 0; tick < TICKS_PER_FRAME; tick++) {
        const chance = logistic(output[at + OUTPUT.boundary + tick]);
        boundary[frame * TICKS_PER_FRAME + tick] = chance;
        release[frame * TICKS_PER_FRAME + tick] = Math.max(0, logistic(output[at + OUTPUT.narrow + tick]) - chance);
      }
      silence[frame] = output[at + OUTPUT.state + SILENT_STATE];
      broad.fill(0);
      broad[BROAD_SILENCE] = silence[frame];
      for (let sound = 0, state = at + OUTPUT.state; sound < BROAD_OF_CLASS.length; sound++, state += PARTS) {
        broad[BROAD_OF_CLASS[sound]] += output[state] + output[state + 1] + output[state + 2];
      }
      for (let kind = 1; kind < broad.length; kind++) if (broad[kind] > broad[classes[frame]]) classes[frame] = kind;
    }
    if (firstFrame + frames < total) progress?.((firstFrame + frames) / total);
  }
  return { boundary, release, silence, classes };
}

/** Three-point smoothing, which removes the ripple between the two ticks of a frame. */
function smoothed(curve: Float32Array): Float32Array {
  return curve.map((value, i) => 0.5 * value + 0.25 * ((curve[i - 1] ?? value) + (curve[i + 1] ?? value)));
}

/** The peaks of the boundary curve, or else of another that goes with it. */
export function boundaryPeaks(
  { boundary, silence }: Pick<Curves, 'boundary' | 'silence'>,
  given = boundary,
): BoundaryPeak[] {
  const curve = smoothed(given);
  return findPeaks(curve, PROMINENCE_TICKS)
    .filter(({ height }) => height >= LEAST_HEIGHT)
    .map(({ index, height, prominence }) => {
      const first = Math.max(0, index - TOLERANCE_TICKS);
      const near = curve.subarray(first, index + TOLERANCE_TICKS + 1);
      const mass = near.reduce((a, b) => a + b);
      const frame = Math.floor(index / TICKS_PER_FRAME);
      const around = silence.subarray(Math.max(0, frame - SILENCE_REACH_FRAMES), frame + SILENCE_REACH_FRAMES + 1);
      const standing = prominence / height;
      return {
        // The centre of gravity is more often within the tolerance than the top is.
        time: (first + near.reduce((sum, value, i) => sum + i * value, 0) / mass) * TICK_SECONDS,
        cues: [
          1,
          logit(height),
          Math.log(mass),
          Math.log(standing + 0.02),
          standing,
          Math.min(...around),
          Math.max(...around),
          // The usual mass nearby. A weak peak is likelier to be a boundary in running speech than in a slow, single word.
          (2 * TOLERANCE_TICKS + 1) *
            mean(boundary.subarray(Math.max(0, index - TEMPO_REACH_TICKS), index + TEMPO_REACH_TICKS)),
        ],
      };
    });
}
