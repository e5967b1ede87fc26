import { type Address, FLOAT_BYTES, KernelMemory, type Kernels } from './kernels.ts';
import { CLASSES, OUTPUT, STATES } from './outputs.ts';
import { INPUT_WIDTH, type Layer, layersOf, type Shape, weightCount } from './shape.ts';

/** The index of the first layer that reads the residual stream. Those before it are the front. */
export const FIRST_RESIDUAL = 3;
/** Rows are multiplied in runs that stay in the processor's cache. */
export const RUN_ROWS = 200;
const SPARSE_COLUMNS = 32;

/** Adds a layer's response, less its biases, to what is at `to`. `weights` are those of the whole network. */
export function multiplyTaps(
  kernels: Kernels,
  layer: Layer,
  frames: number,
  input: Address,
  weights: Address,
  to: Address,
): void {
  const { rows, stride, depth, taps, outputs, weightsAt } = layer;
  const inRow = stride * FLOAT_BYTES;
  const outRow = outputs * FLOAT_BYTES;
  for (let row = 0; row < frames * rows; row += RUN_ROWS) {
    const run = Math.min(RUN_ROWS, frames * rows - row);
    for (const [tap, lag] of taps.entries()) {
      const from = input + (row + lag * rows) * inRow;
      const own = weights + weightsAt * FLOAT_BYTES + tap * depth * outRow;
      kernels.multiplyAdd(run, outputs, depth, from, inRow, FLOAT_BYTES, own, outRow, to + row * outRow, outRow);
    }
  }
}

/** Turns the groups of class scores into probabilities, in place. Boundary scores stay logits. */
export function toProbabilities(kernels: Kernels, frames: number, output: Address): void {
  for (const [at, width] of [
    [OUTPUT.state, STATES],
    [OUTPUT.before, CLASSES],
    [OUTPUT.after, CLASSES],
  ])
    kernels.softmax(frames, width, output + at * FLOAT_BYTES, OUTPUT.width * FLOAT_BYTES);
}

/** Runs a network over up to `capacity` frames at a time. Outside those frames every layer sees zeros. */
export class Network {
  readonly space = new KernelMemory();
  readonly shape: Shape;
  readonly capacity: number;
  readonly layers: Layer[];
  readonly size: number;
  readonly weights: Address;
  /** What each layer reads. */
  readonly inputs: Address[];
  /** The residual stream as it stands before each layer from `FIRST_RESIDUAL` on. */
  readonly streams: Address[];
  readonly output: Address;
  readonly #marginFrames: number;
  readonly #lists: Address;

  constructor(shape: Shape, weights: Float32Array, capacity: number) {
    this.shape = shape;
    this.capacity = capacity;
    this.layers = layersOf(shape);
    this.size = weightCount(shape);
    this.#marginFrames = Math.max(1, ...shape.dilations) + 1;
    this.weights = this.space.reserve(this.size);
    this.inputs = this.layers.map((layer) => this.reserveFrames(layer.rows * layer.stride));
    this.streams = this.layers.slice(FIRST_RESIDUAL).map(() => this.reserveFrames(shape.channels));
    this.output = this.reserveFrames(OUTPUT.width);
    this.#lists = this.space.reserve(2 * capacity * (Math.max(...this.layers.map(({ depth }) => depth)) + 1));
    this.space.view(this.weights, this.size).set(weights);
  }

  /** Room for `capacity` frames, with the margins that the convolutions reach into. */
  reserveFrames(width: number): Address {
    const margin = this.#marginFrames * width;
    return this.space.reserve(this.capacity * width + 2 * margin) + margin * FLOAT_BYTES;
  }

  /** Zeroes `frames` frames and the margin after them. */
  clear(address: Address, frames: number, width: number): void {
    this.space.view(address, (frames + this.#marginFrames) * width).fill(0);
  }

  /**
   * The logits of each frame, laid out as `OUTPUT`. The array is overwritten by the next call. A `guide` is added to
   * the residual stream where that begins.
   */
  forward(input: Float32Array, guide?: Float32Array, dropout = 0, seed = 0): Float32Array {
    const { space, layers, inputs, streams } = this;
    const { channels } = this.shape;
    const frames = input.length / INPUT_WIDTH;
    if (frames > this.capacity) throw new RangeError(`${frames} frames exceed the network's ${this.capacity}.`);
    this.clear(inputs[0], frames, INPUT_WIDTH);
    space.view(inputs[0], input.length).set(input);
    for (let index = 0; index < FIRST_RESIDUAL; index++) {
      const width = layers[index].rows * layers[index].outputs;
      const last = index === FIRST_RESIDUAL - 1;
      const to = last ? streams[0] : inputs[index + 1];
      this.clear(to, frames, width);
      if (last && guide) space.view(to, guide.length).set(guide);
      this.#convolve(index, frames, to);
      if (!last) space.kernels.rectify(frames * width, to);
    }
    this.clear(this.output, frames, OUTPUT.width);
    for (const [depth, stream] of streams.entries()) {
      const index = FIRST_RESIDUAL + depth;
      const next = streams.at(depth + 1);
      this.clear(inputs[index] + frames * channels * FLOAT_BYTES, 0, channels);
      space.kernels.activate(frames, channels, stream, inputs[index], dropout, seed + 7919 * 2 * depth);
      if (next !== undefined) space.view(next, frames * channels).set(space.view(stream, frames * channels));
      this.#convolve(index, frames, next ?? this.output);
    }
    return space.view(this.output, frames * OUTPUT.width);
  }

  /** As `forward`, with class scores as probabilities. */
  predict(input: Float32Array, guide?: Float32Array, dropout = 0, seed = 0): Float32Array {
    const output = this.forward(input, guide, dropout, seed);
    toProbabilities(this.space.kernels, output.length / OUTPUT.width, this.output);
    return output;
  }

  /** Adds a layer's response to what is at `to`. */
  #convolve(index: number, frames: number, to: Address): void {
    const layer = this.layers[index];
    const { rows, depth, outputs, biasesAt } = layer;
    const { kernels } = this.space;
    kernels.addToRows(frames * rows, outputs, this.weights + biasesAt * FLOAT_BYTES, to);
    const fitsPanel = depth * SPARSE_COLUMNS * FLOAT_BYTES <= kernels.PANEL_BYTES.value;
    if (rows === 1 && outputs % SPARSE_COLUMNS === 0 && fitsPanel) this.#convolveSparse(index, frames, to);
    else multiplyTaps(kernels, layer, frames, this.inputs[index], this.weights, to);
  }

  /** The same, less the biases, for a layer over time alone: it passes over the inputs that are zero. */
  #convolveSparse(index: number, frames: number, to: Address): void {
    const { stride, depth, taps, outputs, weightsAt } = this.layers[index];
    const { kernels } = this.space;
    const listBytes = 2 * (depth + 1) * FLOAT_BYTES;
    const outRow = outputs * FLOAT_BYTES;
    kernels.listNonZeros(frames, depth, this.inputs[index], stride * FLOAT_BYTES, this.#lists);
    for (let run = 0; run < frames; run += RUN_ROWS) {
      for (const [tap, lag] of taps.entries()) {
        const first = Math.max(run, -lag);
        const count = Math.min(run + RUN_ROWS, frames, frames - lag) - first;
        const weights = this.weights + weightsAt * FLOAT_BYTES + tap * depth * outRow;
        kernels.multiplyAddSparse(
          count,
          outputs,
          depth,
          this.#lists + (first + lag) * listBytes,
          weights,
          to + first * outRow,
        );
      }
    }
  }
}
