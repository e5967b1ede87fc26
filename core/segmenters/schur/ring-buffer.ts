/** The latest rows of a stream of vectors, by their number since the stream began. */
export class RingBuffer {
  count = 0;
  readonly #rows: Float64Array[];

  constructor(width: number, capacity: number) {
    const values = new Float64Array(width * capacity);
    this.#rows = Array.from({ length: capacity }, (_, i) => values.subarray(i * width, (i + 1) * width));
  }

  /** The next row, to be filled. */
  append(): Float64Array {
    return this.#rows[this.count++ % this.#rows.length];
  }

  /** Before the first row and after the last, the nearest stands in. */
  at(index: number): Float64Array {
    return this.#rows[Math.max(0, Math.min(this.count - 1, index)) % this.#rows.length];
  }
}

/** The mean of the latest rows. */
export class RunningMean {
  readonly means: Float64Array;
  readonly #sums: Float64Array;
  readonly #history: RingBuffer;
  readonly #length: number;

  constructor(width: number, length: number) {
    this.means = new Float64Array(width);
    this.#sums = new Float64Array(width);
    this.#history = new RingBuffer(width, length);
    this.#length = length;
  }

  push(values: ArrayLike<number>): Float64Array {
    const oldest = this.#history.append();
    const count = Math.min(this.#history.count, this.#length);
    for (let i = 0; i < oldest.length; i++) {
      this.#sums[i] += values[i] - oldest[i];
      oldest[i] = values[i];
      this.means[i] = this.#sums[i] / count;
    }
    return this.means;
  }
}
