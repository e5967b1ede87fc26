import { type Address, FLOAT_BYTES } from './kernels.ts';
import type { Network } from './network.ts';
import type { Layer } from './shape.ts';

const MOMENTUM = 0.92;
const VARIANCE_MOMENTUM = 0.99;
/** The quintic Newton-Schulz iteration of Muon (Jordan and others), which drives singular values towards one. */
const QUINTIC = { linear: 3.4445, cubic: -4.775, quintic: 2.0315, rounds: 5 };
/** The root mean square of a typical Adam step, given to orthogonal steps too so that one rate serves both. */
const STEP_RMS = 0.25;

/**
 * Muon for the hidden weight matrices, which gets further than Adam in the same time, and Adam for the biases and the
 * first and last layer. Weight decay is decoupled, as in AdamW.
 */
export class Optimiser {
  /** Twice the network's size: the running mean of the gradient, then that of its square. */
  readonly moments: Address;
  readonly #network: Network;
  readonly #gradient: Address;
  readonly #scratch: Address[];

  constructor(network: Network, gradient: Address) {
    this.#network = network;
    this.#gradient = gradient;
    this.moments = network.space.reserve(2 * network.size);
    const largest = Math.max(
      ...network.layers.map((layer) => Math.max(layer.biasesAt - layer.weightsAt, layer.outputs ** 2)),
    );
    this.#scratch = Array.from({ length: 4 }, () => network.space.reserve(largest));
  }

  /** `step` counts from 0. */
  update(step: number, rate: number, decay: number): void {
    const { space, layers, size, weights } = this.#network;
    space.kernels.combine(size, MOMENTUM, this.moments, 1 - MOMENTUM, this.#gradient, this.moments);
    for (const [index, layer] of layers.entries()) {
      const matrix = weights + layer.weightsAt * FLOAT_BYTES;
      const count = layer.biasesAt - layer.weightsAt;
      space.kernels.combine(count, 1 - rate * decay, matrix, 0, matrix, matrix);
      const hidden = index > 0 && index < layers.length - 1;
      if (hidden) {
        const scale = rate * STEP_RMS * Math.sqrt(Math.max(count / layer.outputs, layer.outputs));
        space.kernels.combine(count, 1, matrix, -scale, this.#orthogonalStep(layer), matrix);
      }
      this.#adam(hidden ? layer.biasesAt : layer.weightsAt, layer.biasesAt + layer.outputs, step, rate);
    }
  }

  #adam(from: number, to: number, step: number, rate: number): void {
    const { space, size } = this.#network;
    const weights = space.view(this.#network.weights, size);
    const gradient = space.view(this.#gradient, size);
    const moments = space.view(this.moments, 2 * size);
    const unbiased = (rate * Math.sqrt(1 - VARIANCE_MOMENTUM ** (step + 1))) / (1 - MOMENTUM ** (step + 1));
    for (let i = from; i < to; i++) {
      const square = VARIANCE_MOMENTUM * moments[size + i] + (1 - VARIANCE_MOMENTUM) * gradient[i] * gradient[i];
      moments[size + i] = square;
      weights[i] -= (unbiased * moments[i]) / (Math.sqrt(square) + 1e-6);
    }
  }

  /** The layer's Nesterov momentum X, by X ← X (a + b XᵀX + c (XᵀX)²). */
  #orthogonalStep({ weightsAt, biasesAt, outputs }: Layer): Address {
    const { space } = this.#network;
    const { kernels } = space;
    const count = biasesAt - weightsAt;
    const rows = count / outputs;
    const row = outputs * FLOAT_BYTES;
    const at = weightsAt * FLOAT_BYTES;
    let [x, next, gram, polynomial] = this.#scratch;
    kernels.combine(count, MOMENTUM, this.moments + at, 1 - MOMENTUM, this.#gradient + at, x);
    kernels.combine(count, 1 / (Math.sqrt(kernels.dot(count, x, x)) + 1e-12), x, 0, x, x);
    for (let round = 0; round < QUINTIC.rounds; round++) {
      space.view(gram, outputs ** 2).fill(0);
      kernels.multiplyAdd(outputs, outputs, rows, x, FLOAT_BYTES, row, x, row, gram, row);
      space.view(polynomial, outputs ** 2).fill(0);
      kernels.multiplyAdd(outputs, outputs, outputs, gram, row, FLOAT_BYTES, gram, row, polynomial, row);
      kernels.combine(outputs ** 2, QUINTIC.cubic, gram, QUINTIC.quintic, polynomial, polynomial);
      kernels.combine(count, QUINTIC.linear, x, 0, x, next);
      kernels.multiplyAdd(rows, outputs, outputs, x, row, FLOAT_BYTES, polynomial, row, next, row);
      [x, next] = [next, x];
    }
    return x;
  }
}
