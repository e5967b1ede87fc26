/** An all-pole model. Its inverse filter is A(z) = Σ filter[k] z⁻ᵏ, with filter[0] = 1. */
export interface ArModel {
  filter: Float64Array;
  /** The energy that the inverse filter leaves, in the units of lag 0. */
  error: number;
}

/** Sums of products at lags 0 to `order`. */
export function autocorrelation(frame: Float32Array | Float64Array, order: number): Float64Array {
  const lags = new Float64Array(order + 1);
  for (let lag = 0; lag <= order; lag++) {
    let sum = 0;
    for (let i = lag; i < frame.length; i++) sum += frame[i] * frame[i - lag];
    lags[lag] = sum;
  }
  return lags;
}

/** Raises the order of an inverse filter to `order`, in place. */
export function stepUp(filter: Float64Array, order: number, reflection: number): void {
  for (let low = 1, high = order - 1; low <= high; low++, high--) {
    const lowValue = filter[low];
    const highValue = filter[high];
    filter[low] = lowValue + reflection * highValue;
    filter[high] = highValue + reflection * lowValue;
  }
  filter[order] = reflection;
}

/** The Levinson-Durbin recursion. It stops at the last stable order, so silence gives A(z) = 1. */
export function levinson(lags: Float64Array, filter: Float64Array = new Float64Array(lags.length)): ArModel {
  filter.fill(0)[0] = 1;
  let error = lags[0];
  for (let order = 1; order < lags.length; order++) {
    let sum = 0;
    for (let k = 0; k < order; k++) sum += filter[k] * lags[order - k];
    const reflection = -sum / error;
    if (!(Math.abs(reflection) < 1)) break;
    stepUp(filter, order, reflection);
    error *= 1 - reflection * reflection;
  }
  return { filter, error };
}

/** aᵀRa: the energy left when `filter` is applied to a signal whose autocorrelation is `lags`. */
export function residualEnergy(filter: Float64Array, lags: Float64Array): number {
  let energy = 0;
  for (let lag = 0; lag < filter.length; lag++) {
    let sum = 0;
    for (let k = lag; k < filter.length; k++) sum += filter[k] * filter[k - lag];
    energy += (lag === 0 ? 1 : 2) * sum * lags[lag];
  }
  return energy;
}

/**
 * The inverse filter with the least weighted error, by the covariance method; none if the samples do not fix one.
 * `samples` begin as many before the first weight as the order is.
 */
export function weightedPredictor(samples: Float32Array, weights: Float32Array): Float64Array | undefined {
  const order = samples.length - weights.length;
  const size = order + 1;
  // Row and column i are for the sample `order - i` back, so that the sample to predict comes last.
  const sums = new Float64Array(size * size);
  for (let n = 0; n < weights.length; n++) {
    for (let i = 0; i < size; i++) {
      const weighted = weights[n] * samples[n + i];
      for (let j = i; j < size; j++) sums[i * size + j] += weighted * samples[n + j];
    }
  }
  for (let i = 0; i < order; i++) {
    if (!(sums[i * size + i] > 0)) return undefined;
    for (let row = i + 1; row < order; row++) {
      const factor = sums[i * size + row] / sums[i * size + i];
      for (let j = row; j < size; j++) sums[row * size + j] -= factor * sums[i * size + j];
    }
  }
  const filter = new Float64Array(size).fill(1);
  for (let i = order - 1; i >= 0; i--) {
    let sum = 0;
    for (let j = i + 1; j < size; j++) sum += sums[i * size + j] * filter[order - j];
    filter[order - i] = -sum / sums[i * size + i];
  }
  return filter;
}
