// What `--accurate` hears: the mean of the first network and of the second, which is also given the guide.
import { logistic } from '../dsp/logistic.ts';
import type { Calibration, GuidedNetwork, NeuralModel } from './model-file.ts';
import { CLASSES, OUTPUT, STATES, TICKS_PER_FRAME } from './outputs.ts';

export interface MixedModel extends NeuralModel {
  second?: GuidedNetwork;
}

/** Where the two networks differ. */
export interface Dissent {
  /** Per tick, the second's chance of a boundary less the first's. */
  boundary: Float32Array;
  /** Per frame, the Bhattacharyya distance between their states. */
  states: Float32Array;
}

/** Fitted by test/bench/neural-settings.ts and alignment-settings.ts, to both networks before the held-out speech joins. */
const CALIBRATION: Calibration = {
  peaks: [1.69, 2, -1.2, -0.02, 0.62, 0.06, -0.08, 0.29],
  threshold: 0.45,
  trust: 1.6,
  aligned: [-0.39, 0.65, 0.04, 0.27, 0.29, -0.41, -0.32, 0.5, -0.26, -0.08, -0.12, 0.31, 0.25, -0.25],
};
const LEAST_CHANCE = 1e-9;

const made = new WeakMap<NeuralModel, MixedModel>();

/** A model with its own second network, or else with `bundled`: a network can use only the guide that it learned from. */
export function mixedModel(first: NeuralModel, bundled: GuidedNetwork): MixedModel {
  const second = first.guided?.guideId === bundled.guideId ? first.guided : bundled;
  const known = made.get(first);
  const model = known?.second === second ? known : { ...first, second, calibration: CALIBRATION };
  made.set(first, model);
  return model;
}

/** Makes `output` the geometric mean of two distributions, and gives what that summed to before it was scaled. */
function mixDistribution(output: Float32Array, other: Float32Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) {
    output[i] = Math.sqrt((output[i] + LEAST_CHANCE) * (other[i] + LEAST_CHANCE));
    sum += output[i];
  }
  for (let i = from; i < to; i++) output[i] /= sum;
  return sum;
}

/** Mixes the second network's output into the first's: the chances of boundaries by their mean, and classes by that of their logarithms. */
export function mixInto(output: Float32Array, other: Float32Array): Dissent {
  const frames = output.length / OUTPUT.width;
  const [boundary, states] = [new Float32Array(frames * TICKS_PER_FRAME), new Float32Array(frames)];
  for (let frame = 0, at = 0; frame < frames; frame++, at += OUTPUT.width) {
    for (let i = 0; i < OUTPUT.state; i++) {
      const [first, second] = [logistic(output[at + i]), logistic(other[at + i])];
      output[at + i] = Math.log((first + second + LEAST_CHANCE) / (2 - first - second + LEAST_CHANCE));
      if (i < OUTPUT.narrow) boundary[frame * TICKS_PER_FRAME + i] = second - first;
    }
    states[frame] = -Math.log(mixDistribution(output, other, at + OUTPUT.state, at + OUTPUT.state + STATES));
    for (const side of [OUTPUT.before, OUTPUT.after]) mixDistribution(output, other, at + side, at + side + CLASSES);
  }
  return { boundary, states };
}

/** What a file holds of a model that was adapted from `base`. Its own calibration is for its first network alone. */
export function unmixed({ second, ...adapted }: MixedModel, base: NeuralModel): NeuralModel {
  return second ? { ...adapted, calibration: base.calibration, guided: second } : adapted;
}
