import { logistic } from '../dsp/logistic.ts';
import { CLASSES, OUTPUT, STATES, TICKS_PER_FRAME } from '../neural/outputs.ts';
import { type Targets, UNKNOWN } from './targets.ts';

/** What each kind of cross-entropy counts for in the loss. */
const WEIGHT = { boundary: 4, narrow: 2, state: 1, side: 0.5 };

/** Overwrites the network's predictions with the gradient of their cross-entropy with another network's. */
export function toDistillationGradient(output: Float32Array, teacher: Float32Array): void {
  for (let at = 0; at < output.length; at += OUTPUT.width) {
    for (let i = at; i < at + OUTPUT.state; i++) {
      output[i] =
        (i < at + OUTPUT.narrow ? WEIGHT.boundary : WEIGHT.narrow) * (logistic(output[i]) - logistic(teacher[i]));
    }
    for (let i = at + OUTPUT.state; i < at + OUTPUT.before; i++) output[i] = WEIGHT.state * (output[i] - teacher[i]);
    // What lies on either side of a boundary matters only where there is one.
    const side = WEIGHT.side * logistic(teacher[at + OUTPUT.boundary]);
    for (let i = at + OUTPUT.before; i < at + OUTPUT.after + CLASSES; i++) output[i] = side * (output[i] - teacher[i]);
    output.fill(0, at + OUTPUT.after + CLASSES, at + OUTPUT.width);
  }
}

/** Overwrites the network's predictions with the gradient of the loss at its logits, and returns the loss. */
export function toLossGradient(output: Float32Array, targets: Targets, edgeWeight = 1): number {
  let loss = 0;
  const binary = (at: number, target: number, weight: number): void => {
    const predicted = logistic(output[at]);
    if (target !== UNKNOWN) loss -= weight * (Math.log(predicted + 1e-12) - (1 - target) * output[at]);
    output[at] = target === UNKNOWN ? 0 : weight * (predicted - target);
  };
  const categorical = (at: number, width: number, target: number, weight: number): void => {
    if (target === UNKNOWN) {
      output.fill(0, at, at + width);
      return;
    }
    loss -= weight * Math.log(output[at + target] + 1e-12);
    output[at + target] -= 1;
    for (let i = at; i < at + width; i++) output[i] *= weight;
  };
  for (let frame = 0, at = 0; at < output.length; frame++, at += OUTPUT.width) {
    const weight = targets.nearEdge[frame] ? edgeWeight : 1;
    for (let tick = 0; tick < TICKS_PER_FRAME; tick++) {
      binary(at + OUTPUT.boundary + tick, targets.boundary[frame * TICKS_PER_FRAME + tick], weight * WEIGHT.boundary);
      binary(at + OUTPUT.narrow + tick, targets.narrow[frame * TICKS_PER_FRAME + tick], WEIGHT.narrow);
    }
    categorical(at + OUTPUT.state, STATES, targets.state[frame], weight * WEIGHT.state);
    categorical(at + OUTPUT.before, CLASSES, targets.before[frame], WEIGHT.side * targets.nearness[frame]);
    categorical(at + OUTPUT.after, CLASSES, targets.after[frame], WEIGHT.side * targets.nearness[frame]);
    output.fill(0, at + OUTPUT.after + CLASSES, at + OUTPUT.width);
  }
  return loss;
}

/** Overwrites the predictions with a blend of both gradients, `share` being the teacher's, and returns the targets' loss. */
export function toTaughtGradient(output: Float32Array, targets: Targets, teacher: Float32Array, share: number): number {
  const distilled = output.slice();
  toDistillationGradient(distilled, teacher);
  const loss = toLossGradient(output, targets);
  for (let i = 0; i < output.length; i++) output[i] += share * (distilled[i] - output[i]);
  return loss;
}
