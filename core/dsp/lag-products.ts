/** Linear prediction by the covariance method on any stretch of one signal, at a cost that does not grow with its length. */
export class LagProducts {
  readonly #order: number;
  /** Row n holds, for each lag, the sum of x[i] x[i − lag] over i < n − order. */
  readonly #sums: Float64Array;
  readonly #matrix: Float64Array;

  constructor(samples: Float32Array, order: number) {
    const width = order + 1;
    const sums = new Float64Array((samples.length + width) * width);
    for (let n = 0, at = width * width; n < samples.length; n++)
      for (let lag = 0; lag <= order; lag++, at++)
        sums[at] = sums[at - width] + (lag <= n ? samples[n] * samples[n - lag] : 0);
    this.#order = order;
    this.#sums = sums;
    this.#matrix = new Float64Array(width * width);
  }

  /** The least mean square error of predicting the samples from `from` up to `to`, in white noise of power `noise`. */
  errorVariance(from: number, to: number, noise: number): number {
    const order = this.#order;
    const width = order + 1;
    const sums = this.#sums;
    const matrix = this.#matrix;
    // With the oldest sample first, the last pivot of the Cholesky factorisation is the error of the newest.
    let pivot = 0;
    for (let row = 0; row <= order; row++)
      for (let column = 0; column <= row; column++) {
        const lag = row - column;
        let value = (sums[(to + row) * width + lag] - sums[(from + row) * width + lag]) / (to - from);
        for (let k = 0; k < column; k++) value -= matrix[row * width + k] * matrix[column * width + k];
        if (lag > 0) matrix[row * width + column] = value / matrix[column * width + column];
        else {
          pivot = Math.max(noise, value + noise);
          matrix[row * width + row] = Math.sqrt(pivot);
        }
      }
    return pivot;
  }
}
