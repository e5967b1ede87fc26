import { type Address, FLOAT_BYTES } from './kernels.ts';
import { FIRST_RESIDUAL, type Network, RUN_ROWS } from './network.ts';

/** Sums the gradient of a network's weights over examples. */
export class Backpropagation {
  readonly gradient: Address;
  readonly #network: Network;
  readonly #transposed: Address;
  readonly #streamGradient: Address;
  readonly #inputGradients: Address[];

  constructor(network: Network) {
    this.#network = network;
    this.gradient = network.space.reserve(network.size);
    this.#transposed = network.space.reserve(network.size);
    this.#streamGradient = network.reserveFrames(network.shape.channels);
    const shared = network.reserveFrames(network.shape.channels);
    this.#inputGradients = network.layers.map((layer, index) =>
      index < FIRST_RESIDUAL ? network.reserveFrames(layer.rows * layer.stride) : shared,
    );
  }

  /** Starts a new sum, for the weights as they now are. */
  reset(): void {
    const { space, layers, weights, size } = this.#network;
    space.view(this.gradient, size).fill(0);
    for (const { taps, depth, outputs, weightsAt } of layers) {
      for (const tap of taps.keys()) {
        const at = (weightsAt + tap * depth * outputs) * FLOAT_BYTES;
        space.kernels.transpose(depth, outputs, weights + at, this.#transposed + at);
      }
    }
  }

  /** Adds one example, after a forward pass whose output has been overwritten by the gradient of the loss. */
  add(frames: number, dropout: number): void {
    const network = this.#network;
    const { layers, inputs, streams, space } = network;
    const { channels } = network.shape;
    const stream = this.#streamGradient;
    network.clear(stream, frames, channels);
    for (let index = layers.length - 1; index >= FIRST_RESIDUAL; index--) {
      const passed = this.#passBack(index, frames, index === layers.length - 1 ? network.output : stream);
      const before = streams[index - FIRST_RESIDUAL];
      space.kernels.activateBackward(frames, channels, before, inputs[index], passed, stream, dropout);
    }
    let gradient = stream;
    for (let index = FIRST_RESIDUAL - 1; index > 0; index--) {
      gradient = this.#passBack(index, frames, gradient);
      space.kernels.rectifyBackward(frames * layers[index].rows * layers[index].stride, inputs[index], gradient);
    }
    this.#addWeightGradient(0, frames, gradient);
  }

  /** A view of the gradient of the latest example's guide. */
  guideGradient(frames: number): Float32Array {
    return this.#network.space.view(this.#streamGradient, frames * this.#network.shape.channels);
  }

  /** From the gradient of a layer's output, adds to that of its weights and returns that of its input. */
  #passBack(index: number, frames: number, gradient: Address): Address {
    this.#addWeightGradient(index, frames, gradient);
    const { rows, stride, depth, taps, outputs, weightsAt } = this.#network.layers[index];
    const { kernels } = this.#network.space;
    const inRow = stride * FLOAT_BYTES;
    const outRow = outputs * FLOAT_BYTES;
    const passed = this.#inputGradients[index];
    this.#network.clear(passed, frames, rows * stride);
    for (const [tap, lag] of taps.entries()) {
      const weights = this.#transposed + weightsAt * FLOAT_BYTES + tap * depth * outRow;
      const to = passed + lag * rows * inRow;
      kernels.multiplyAdd(
        frames * rows,
        depth,
        outputs,
        gradient,
        outRow,
        FLOAT_BYTES,
        weights,
        depth * FLOAT_BYTES,
        to,
        inRow,
      );
    }
    return passed;
  }

  #addWeightGradient(index: number, frames: number, gradient: Address): void {
    const { rows, stride, depth, taps, outputs, weightsAt, biasesAt } = this.#network.layers[index];
    const { kernels } = this.#network.space;
    const inRow = stride * FLOAT_BYTES;
    const outRow = outputs * FLOAT_BYTES;
    kernels.sumRows(frames * rows, outputs, gradient, this.gradient + biasesAt * FLOAT_BYTES);
    for (let row = 0; row < frames * rows; row += RUN_ROWS) {
      const run = Math.min(RUN_ROWS, frames * rows - row);
      for (const [tap, lag] of taps.entries()) {
        const from = this.#network.inputs[index] + (row + lag * rows) * inRow;
        const to = this.gradient + weightsAt * FLOAT_BYTES + tap * depth * outRow;
        kernels.multiplyAdd(depth, outputs, run, from, FLOAT_BYTES, inRow, gradient + row * outRow, outRow, to, outRow);
      }
    }
  }
}
