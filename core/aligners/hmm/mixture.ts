import type { Frames } from '../../features/frames.ts';
import { HMM_WIDTH, type HmmState } from '../../neural/model-file.ts';

/** A state's mixture of diagonal Gaussians, ready to score frames. */
export class Mixture {
  /** After `score`: the share of each Gaussian in that frame. */
  readonly shares: Float64Array;
  readonly #means: Float32Array;
  readonly #precisions: Float32Array;
  readonly #constants: Float64Array;

  constructor({ weights, means, variances }: HmmState) {
    this.shares = new Float64Array(weights.length).fill(1);
    this.#means = means;
    this.#precisions = variances.map((variance) => 0.5 / variance);
    this.#constants = Float64Array.from(weights, (weight, gaussian) =>
      variances
        .subarray(gaussian * HMM_WIDTH, (gaussian + 1) * HMM_WIDTH)
        .reduce((sum, variance) => sum - 0.5 * Math.log(2 * Math.PI * variance), Math.log(weight)),
    );
  }

  /** The log density of a frame. */
  score(values: Float32Array, frame: number): number {
    const { shares } = this;
    if (shares.length === 1) return this.#gaussian(0, values, frame);
    let most = Number.NEGATIVE_INFINITY;
    for (let gaussian = 0; gaussian < shares.length; gaussian++) {
      shares[gaussian] = this.#gaussian(gaussian, values, frame);
      most = Math.max(most, shares[gaussian]);
    }
    let sum = 0;
    for (let gaussian = 0; gaussian < shares.length; gaussian++) {
      shares[gaussian] = Math.exp(shares[gaussian] - most);
      sum += shares[gaussian];
    }
    for (let gaussian = 0; gaussian < shares.length; gaussian++) shares[gaussian] /= sum;
    return most + Math.log(sum);
  }

  scores({ values }: Frames, from: number, to: number): Float32Array {
    const scores = new Float32Array(to - from);
    for (let frame = from; frame < to; frame++) scores[frame - from] = this.score(values, frame);
    return scores;
  }

  #gaussian(gaussian: number, values: Float32Array, frame: number): number {
    const means = this.#means;
    const precisions = this.#precisions;
    let sum = this.#constants[gaussian];
    for (let i = 0, own = gaussian * HMM_WIDTH, at = frame * HMM_WIDTH; i < HMM_WIDTH; i++) {
      const deviation = values[at + i] - means[own + i];
      sum -= deviation * deviation * precisions[own + i];
    }
    return sum;
  }
}
