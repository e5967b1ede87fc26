import { weightCount } from '../../core/neural/shape.ts';
import { REPLICAS, SHAPE } from './recipe.ts';

const SIZE = weightCount(SHAPE);
const COUNTER_BYTES = 64;

/** Lets the replicas add up their gradients, in the same order in each. Two sets of slots are used by turns. */
export class GradientExchange {
  readonly #arrivals: Int32Array;
  readonly #slots: Float32Array;
  readonly #replica: number;
  #round = 0;

  static memory(): SharedArrayBuffer {
    return new SharedArrayBuffer(COUNTER_BYTES + 2 * REPLICAS * SIZE * Float32Array.BYTES_PER_ELEMENT);
  }

  constructor(shared: SharedArrayBuffer, replica: number) {
    this.#arrivals = new Int32Array(shared, 0, 1);
    this.#slots = new Float32Array(shared, COUNTER_BYTES);
    this.#replica = replica;
  }

  /** Waits for the other replicas, and replaces `gradient` by the sum of all. */
  sum(gradient: Float32Array): void {
    const slots = this.#slots.subarray((this.#round++ % 2) * REPLICAS * SIZE);
    slots.set(gradient, this.#replica * SIZE);
    let arrived = Atomics.add(this.#arrivals, 0, 1) + 1;
    Atomics.notify(this.#arrivals, 0);
    for (; arrived < this.#round * REPLICAS; arrived = Atomics.load(this.#arrivals, 0))
      Atomics.wait(this.#arrivals, 0, arrived);
    gradient.set(slots.subarray(0, SIZE));
    for (let at = SIZE; at < REPLICAS * SIZE; at += SIZE) for (let i = 0; i < SIZE; i++) gradient[i] += slots[at + i];
  }
}
