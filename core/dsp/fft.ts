/// <reference path="./pffft.d.ts" />
import createPffft from '@echogarden/pffft-wasm/simd';

const pffft = await createPffft();
const REAL = 0;
const FORWARD = 0;
const BACKWARD = 1;
/** The shortest real transform that PFFFT's SIMD passes can do. */
const LEAST_SIZE = 32;

/** The least transform size that holds `length` samples. */
export function fftSize(length: number): number {
  return Math.max(LEAST_SIZE, 2 ** Math.ceil(Math.log2(length)));
}

function isTransformSize(size: number): boolean {
  if (size <= LEAST_SIZE) return size === LEAST_SIZE;
  return [2, 5].some((factor) => size % factor === 0 && isTransformSize(size / factor));
}

/** The discrete Fourier transform of real frames, unscaled. Frames shorter than `size` are padded with zeros. */
export class RealFft {
  static readonly #bySize = new Map<number, RealFft>();
  readonly size: number;
  /** Frequencies from 0 to half the sampling rate, both included. */
  readonly bins: number;
  readonly #setup: number;
  readonly #input: number;
  readonly #output: number;
  readonly #work: number;

  /** Transforms are shared by size, since their tables live in WebAssembly memory that is never collected. */
  static of(size: number): RealFft {
    const fft = RealFft.#bySize.get(size) ?? new RealFft(size);
    RealFft.#bySize.set(size, fft);
    return fft;
  }

  private constructor(size: number) {
    if (!isTransformSize(size))
      throw new RangeError(`An FFT size is ${LEAST_SIZE} times powers of two and five, not ${size}.`);
    this.size = size;
    this.bins = size / 2 + 1;
    this.#setup = pffft._pffft_new_setup(size, REAL);
    this.#input = pffft._pffft_aligned_malloc(4 * size);
    this.#output = pffft._pffft_aligned_malloc(4 * size);
    this.#work = pffft._pffft_aligned_malloc(4 * size);
  }

  /** The spectrum packed as: bin 0, the last bin (both real), then the real and imaginary part of bins 1, 2, ... */
  forward(frame: ArrayLike<number>, spectrum: Float32Array = new Float32Array(this.size)): Float32Array {
    const at = this.#transform(frame, FORWARD);
    spectrum.set(pffft.HEAPF32.subarray(at, at + this.size));
    return spectrum;
  }

  /** The frame whose packed spectrum is given. */
  inverse(spectrum: ArrayLike<number>, frame: Float32Array = new Float32Array(this.size)): Float32Array {
    const at = this.#transform(spectrum, BACKWARD);
    const heap = pffft.HEAPF32;
    for (let n = 0; n < this.size; n++) frame[n] = heap[at + n] / this.size;
    return frame;
  }

  /** The squared magnitude of each bin. */
  power(frame: ArrayLike<number>, power: Float32Array = new Float32Array(this.bins)): Float32Array {
    const at = this.#transform(frame, FORWARD);
    const heap = pffft.HEAPF32;
    const last = this.bins - 1;
    power[0] = heap[at] * heap[at];
    power[last] = heap[at + 1] * heap[at + 1];
    for (let bin = 1; bin < last; bin++) {
      const real = heap[at + 2 * bin];
      const imaginary = heap[at + 2 * bin + 1];
      power[bin] = real * real + imaginary * imaginary;
    }
    return power;
  }

  /** Returns where on the heap the result starts. */
  #transform(values: ArrayLike<number>, direction: number): number {
    if (values.length > this.size) throw new RangeError(`${values.length} samples exceed an FFT of ${this.size}.`);
    const at = this.#input >> 2;
    pffft.HEAPF32.set(values, at);
    if (values.length < this.size) pffft.HEAPF32.fill(0, at + values.length, at + this.size);
    pffft._pffft_transform_ordered(this.#setup, this.#input, this.#output, this.#work, direction);
    return this.#output >> 2;
  }
}
