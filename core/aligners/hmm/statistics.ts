import { HMM_WIDTH, type HmmState } from '../../neural/model-file.ts';

/** A variance is drawn towards the pooled one by this many frames; neighbouring frames are far from independent. */
const VARIANCE_PRIOR_FRAMES = 30;
/** A mean is drawn towards its prior by this many. */
const MEAN_PRIOR_FRAMES = 4;
/** A Gaussian is split only if each half would have this many frames. */
const LEAST_SPLIT_FRAMES = 40;
const SPLIT_DEVIATIONS = 0.2;

/** The frames that a state has been given, weighted by how likely it was to hold them. */
export class StateSums {
  visits = 0;
  readonly frames: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;

  constructor(gaussians: number) {
    this.frames = new Float64Array(gaussians);
    this.sums = new Float64Array(gaussians * HMM_WIDTH);
    this.squares = new Float64Array(gaussians * HMM_WIDTH);
  }

  get total(): number {
    return this.frames.reduce((a, b) => a + b);
  }

  add(gaussian: number, weight: number, values: Float32Array, frame: number): void {
    this.frames[gaussian] += weight;
    for (let i = 0; i < HMM_WIDTH; i++) {
      const value = values[frame * HMM_WIDTH + i];
      this.sums[gaussian * HMM_WIDTH + i] += weight * value;
      this.squares[gaussian * HMM_WIDTH + i] += weight * value * value;
    }
  }

  /** The mean over all its Gaussians. */
  mean(): Float64Array {
    return Float64Array.from(
      { length: HMM_WIDTH },
      (_, i) =>
        this.frames.reduce((sum, _frames, gaussian) => sum + this.sums[gaussian * HMM_WIDTH + i], 0) /
        (this.total + 1e-9),
    );
  }

  /** The re-estimated state. With no frames it is the prior. */
  estimate(priorMean: Float64Array, priorVariance: Float64Array): HmmState {
    const framesAt = (at: number): number => this.frames[Math.floor(at / HMM_WIDTH)];
    const means = Float32Array.from(
      this.sums,
      (sum, at) => (sum + MEAN_PRIOR_FRAMES * priorMean[at % HMM_WIDTH]) / (framesAt(at) + MEAN_PRIOR_FRAMES),
    );
    const variances = means.map((mean, at) => {
      const scatter = Math.max(0, this.squares[at] - 2 * mean * this.sums[at] + framesAt(at) * mean * mean);
      return (scatter + VARIANCE_PRIOR_FRAMES * priorVariance[at % HMM_WIDTH]) / (framesAt(at) + VARIANCE_PRIOR_FRAMES);
    });
    return {
      stay: Math.min(0.99, Math.max(0.05, 1 - (this.visits + 1) / (this.total + 4))),
      weights: Float32Array.from(this.frames, (frames) => (frames + 1) / (this.total + this.frames.length)),
      means,
      variances,
    };
  }
}

/** The variance of frames about the mean of their own Gaussian. */
export function pooledVariance(all: readonly StateSums[]): Float64Array {
  const total = all.reduce((sum, { total }) => sum + total, 0);
  return Float64Array.from({ length: HMM_WIDTH }, (_, i) => {
    let scatter = 0;
    for (const { frames, sums, squares } of all) {
      for (const [gaussian, count] of frames.entries())
        scatter += squares[gaussian * HMM_WIDTH + i] - sums[gaussian * HMM_WIDTH + i] ** 2 / (count + 1e-9);
    }
    return Math.max(1e-6, scatter / total);
  });
}

/** The state with its heaviest Gaussian split in two, if `frames` suffice for that. */
export function withSplit(state: HmmState, frames: number): HmmState {
  const heaviest = state.weights.indexOf(Math.max(...state.weights));
  if (state.weights[heaviest] * frames < 2 * LEAST_SPLIT_FRAMES) return state;
  const own = (values: Float32Array): Float32Array => values.subarray(heaviest * HMM_WIDTH, (heaviest + 1) * HMM_WIDTH);
  const moved = (sign: number): Float32Array =>
    own(state.means).map((mean, i) => mean + sign * SPLIT_DEVIATIONS * Math.sqrt(own(state.variances)[i]));
  const half = state.weights[heaviest] / 2;
  const means = Float32Array.of(...state.means, ...moved(1));
  own(means).set(moved(-1));
  return {
    ...state,
    weights: Float32Array.of(...state.weights.with(heaviest, half), half),
    means,
    variances: Float32Array.of(...state.variances, ...own(state.variances)),
  };
}
