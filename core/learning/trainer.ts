import { gaussian, type Random } from '../dsp/random.ts';
import { Backpropagation } from '../neural/backpropagation.ts';
import type { FrameTimes } from '../neural/guide.ts';
import { FIRST_RESIDUAL, Network } from '../neural/network.ts';
import { Optimiser } from '../neural/optimiser.ts';
import type { Weights } from '../neural/run-network.ts';
import { INPUT_WIDTH, layersOf, type Shape, weightCount } from '../neural/shape.ts';
import { toDistillationGradient, toLossGradient, toTaughtGradient } from './loss.ts';
import type { Targets } from './targets.ts';

/** The most frames in one example. */
export const EXAMPLE_FRAMES = 192;

/** What a network is given. */
interface Heard {
  input: Float32Array;
  guide?: Float32Array;
  /** Is shown the gradient of the guide, so that what made it can learn too. */
  onGuideGradient?: (gradient: Float32Array) => void;
}

export interface TrainingExample extends Heard {
  /** Where in its clip the frames lie. */
  times: FrameTimes;
  targets: Targets;
  /** How much the frames near the edge of a pause count; 1 when absent. */
  edgeWeight?: number;
  /** What a better model predicted for the same frames, and the share of the loss that is to agree with it. */
  taught?: { teacher: Float32Array; share: number };
}

/** An input, and what an earlier model predicted for it. */
export interface DistillationExample extends Heard {
  teacher: Float32Array;
}

export interface StepSettings {
  rate: number;
  decay: number;
  dropout: number;
}

/** He's initialisation, with the residual layers and the output starting small. */
export function initialWeights(shape: Shape, random: Random): Weights {
  const weights = new Float32Array(weightCount(shape));
  for (const [index, { taps, depth, weightsAt, biasesAt }] of layersOf(shape).entries()) {
    const spread = Math.sqrt(2 / (taps.length * depth)) * (index < FIRST_RESIDUAL ? 1 : 0.3);
    for (let i = weightsAt; i < biasesAt; i++) weights[i] = spread * gaussian(random);
  }
  return { shape, weights };
}

/** A short warm-up, a plateau, and a straight fall to zero over the last 70%. */
export function scheduledRate(peak: number, step: number, steps: number): number {
  return peak * Math.min((step + 1) / Math.min(100, 0.1 * steps), 1, (steps - step) / (0.7 * steps));
}

/** Trains a copy of some weights by mini-batches. */
export class Trainer {
  readonly #network: Network;
  readonly #backpropagation: Backpropagation;
  readonly #optimiser: Optimiser;

  constructor({ shape, weights }: Weights) {
    this.#network = new Network(shape, weights, EXAMPLE_FRAMES);
    this.#backpropagation = new Backpropagation(this.#network);
    this.#optimiser = new Optimiser(this.#network, this.#backpropagation.gradient);
  }

  /** Live views of all that must be saved and restored to resume a training. */
  get state(): { weights: Float32Array; moments: Float32Array } {
    const { space, weights, size } = this.#network;
    return { weights: space.view(weights, size), moments: space.view(this.#optimiser.moments, 2 * size) };
  }

  /** A live view of the gradient that `accumulate` summed, so that replicas can add theirs to it. */
  get gradient(): Float32Array {
    return this.#network.space.view(this.#backpropagation.gradient, this.#network.size);
  }

  /** Sums the gradient of a batch, and returns its loss per frame. */
  accumulate(batch: readonly (TrainingExample | DistillationExample)[], dropout: number, random: Random): number {
    this.#backpropagation.reset();
    let loss = 0;
    let total = 0;
    for (const item of batch) {
      const frames = item.input.length / INPUT_WIDTH;
      const output = this.#network.predict(item.input, item.guide, dropout, Math.floor(random() * 2 ** 30));
      if (!('targets' in item)) toDistillationGradient(output, item.teacher);
      else if (item.taught) loss += toTaughtGradient(output, item.targets, item.taught.teacher, item.taught.share);
      else loss += toLossGradient(output, item.targets, item.edgeWeight);
      this.#backpropagation.add(frames, dropout);
      item.onGuideGradient?.(this.#backpropagation.guideGradient(frames));
      total += frames;
    }
    return loss / total;
  }

  /** Moves the weights down the gradient. `step` counts from 0. */
  update(step: number, rate: number, decay: number): void {
    this.#optimiser.update(step, rate, decay);
  }

  /** `accumulate`, then `update`. */
  step(
    step: number,
    batch: readonly (TrainingExample | DistillationExample)[],
    { rate, decay, dropout }: StepSettings,
    random: Random,
  ): number {
    const loss = this.accumulate(batch, dropout, random);
    this.update(step, rate, decay);
    return loss;
  }
}
