import { type Address, FLOAT_BYTES, KernelMemory } from './kernels.ts';
import { FIRST_RESIDUAL, multiplyTaps, RUN_ROWS, toProbabilities } from './network.ts';
import { OUTPUT } from './outputs.ts';
import { INPUT_WIDTH, type Layer, layersOf, type Shape } from './shape.ts';

/** The product in bytes works on this many rows at a time, and so may pass the last. */
const TILE_ROWS = 4;

/** A layer with the places of its biases, and per tap of its weights in bytes and their scales. */
interface QuantisedLayer extends Layer {
  biases: Address;
  packed: { lag: number; weights: Address; scales: Address }[];
}

/**
 * Predicts as `Network` does, but with weights of 8 bits and rectified values of 7, which is several times quicker.
 * The first layer, whose input has both signs, stays in floats.
 */
export class QuantisedNetwork {
  readonly #space = new KernelMemory();
  readonly #capacity: number;
  readonly #marginFrames: number;
  readonly #first: Layer;
  readonly #firstWeights: Address;
  readonly #layers: QuantisedLayer[];
  readonly #input: Address;
  /** What a layer reads, in bytes, and a scale for each of its rows. */
  readonly #bytes: Address;
  readonly #scales: Address;
  /** What the layers give, in floats. Each is written over the last, once that is in bytes. */
  readonly #values: Address;

  constructor(shape: Shape, weights: Float32Array, capacity: number) {
    const layers = layersOf(shape);
    const [first, ...others] = layers;
    this.#capacity = capacity;
    this.#marginFrames = Math.max(1, ...shape.dilations) + TILE_ROWS;
    this.#first = first;
    this.#firstWeights = this.#space.hold(weights.subarray(0, others[0].weightsAt));
    const floats = this.#space.reserve(Math.max(...others.map(({ depth, outputs }) => depth * outputs)));
    this.#layers = others.map((layer) => this.#quantised(layer, weights, floats));
    const widest = Math.max(...layers.map(({ rows, outputs }) => rows * outputs));
    this.#input = this.#reserveFrames(INPUT_WIDTH);
    this.#bytes = this.#reserveFrames(widest / FLOAT_BYTES);
    this.#scales = this.#reserveFrames(first.rows);
    this.#values = this.#reserveFrames(widest);
  }

  /** Laid out as `OUTPUT`, with class scores as probabilities. The array is overwritten by the next call. */
  predict(input: Float32Array, guide?: Float32Array): Float32Array {
    const space = this.#space;
    const frames = input.length / INPUT_WIDTH;
    if (frames > this.#capacity) throw new RangeError(`${frames} frames exceed the network's ${this.#capacity}.`);
    space.view(this.#input, input.length).set(input);
    space.view(this.#input + input.byteLength, 2 * INPUT_WIDTH).fill(0);
    const { rows, outputs, biasesAt } = this.#first;
    space.kernels.fillRows(frames * rows, outputs, this.#firstWeights + biasesAt * FLOAT_BYTES, this.#values);
    multiplyTaps(space.kernels, this.#first, frames, this.#input, this.#firstWeights, this.#values);
    for (const [i, layer] of this.#layers.entries()) {
      const readsStream = i + 1 >= FIRST_RESIDUAL;
      this.#quantise(layer, frames, readsStream);
      this.#convolve(layer, frames, readsStream && i < this.#layers.length - 1);
      if (guide && i + 2 === FIRST_RESIDUAL) {
        const stream = space.view(this.#values, guide.length);
        for (let at = 0; at < guide.length; at++) stream[at] += guide[at];
      }
    }
    toProbabilities(space.kernels, frames, this.#values);
    return space.view(this.#values, frames * OUTPUT.width);
  }

  #quantised(layer: Layer, all: Float32Array, floats: Address): QuantisedLayer {
    const { depth, outputs, taps, weightsAt, biasesAt } = layer;
    const space = this.#space;
    const size = depth * outputs;
    const packed = taps.map((lag, tap) => {
      const [weights, scales] = [space.reserve(size / FLOAT_BYTES), space.reserve(outputs)];
      space.view(floats, size).set(all.subarray(weightsAt + tap * size, weightsAt + (tap + 1) * size));
      space.kernels.quantiseWeights(depth, outputs, floats, weights, scales);
      return { lag, weights, scales };
    });
    return { ...layer, packed, biases: space.hold(all.subarray(biasesAt, biasesAt + outputs)) };
  }

  #reserveFrames(width: number): Address {
    const margin = this.#marginFrames * width;
    return this.#space.reserve(this.#capacity * width + 2 * margin) + margin * FLOAT_BYTES;
  }

  #quantise({ rows, stride, depth }: Layer, frames: number, normalise: boolean): void {
    // The next layer leaves out the topmost row, so what only that row reads must not set the frame's scale.
    const width = rows > 1 ? (rows - 2) * stride + depth : depth;
    const { kernels } = this.#space;
    kernels.quantiseRows(frames, width, rows * stride, this.#values, this.#bytes, this.#scales, rows, normalise);
    // A scale of zero silences the frames past the last, whatever their bytes.
    this.#space.view(this.#scales + frames * rows * FLOAT_BYTES, this.#marginFrames * rows).fill(0);
  }

  #convolve(
    { rows, stride, depth, outputs, packed, biases }: QuantisedLayer,
    frames: number,
    isResidual: boolean,
  ): void {
    const { kernels } = this.#space;
    for (let row = 0; row < frames * rows; row += RUN_ROWS) {
      const run = Math.min(RUN_ROWS, frames * rows - row);
      const to = this.#values + row * outputs * FLOAT_BYTES;
      if (isResidual) kernels.addToRows(run, outputs, biases, to);
      else kernels.fillRows(run, outputs, biases, to);
      for (const { lag, weights, scales } of packed) {
        const from = row + lag * rows;
        const rowScales = this.#scales + from * FLOAT_BYTES;
        kernels.multiplyAddQuantised(
          run,
          outputs,
          depth,
          this.#bytes + from * stride,
          stride,
          rowScales,
          weights,
          scales,
          to,
        );
      }
    }
  }
}
