import { KERNELS_BASE64 } from './kernels.generated.ts';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** The functions that assembly/kernels.ts exports. Their sources document them. */
export interface Kernels {
  memory: WebAssembly.Memory;
  PANEL_BYTES: WebAssembly.Global;
  multiplyAdd(
    rows: number,
    columns: number,
    depth: number,
    a: Address,
    aRow: number,
    aStep: number,
    b: Address,
    bRow: number,
    c: Address,
    cRow: number,
  ): void;
  multiplyAddWide: Kernels['multiplyAdd'];
  listNonZeros(rows: number, depth: number, a: Address, aRow: number, lists: Address): void;
  multiplyAddSparse(rows: number, columns: number, depth: number, lists: Address, b: Address, c: Address): void;
  quantiseWeights(depth: number, columns: number, weights: Address, packed: Address, scales: Address): void;
  quantiseRows(
    rows: number,
    width: number,
    stride: number,
    values: Address,
    bytes: Address,
    scales: Address,
    copies: number,
    normalise: boolean,
  ): void;
  multiplyAddQuantised(
    rows: number,
    columns: number,
    depth: number,
    a: Address,
    aRow: number,
    aScales: Address,
    b: Address,
    bScales: Address,
    c: Address,
  ): void;
  multiplyAddQuantisedByShorts: Kernels['multiplyAddQuantised'];
  lacksByteDot(value: 255): number;
  bandPowers(
    frames: number,
    samples: Address,
    hop: number,
    size: number,
    preEmphasis: number,
    window: Address,
    turns: Address,
    bands: number,
    filters: Address,
    work: Address,
    to: Address,
  ): void;
  scaleAndShift(count: number, scale: number, offset: number, x: Address, to: Address): void;
  sumOfRoots(count: number, values: Address): number;
  addToRows(rows: number, width: number, vector: Address, matrix: Address): void;
  fillRows: Kernels['addToRows'];
  sumRows(rows: number, width: number, matrix: Address, vector: Address): void;
  transpose(rows: number, columns: number, from: Address, to: Address): void;
  logMixture(
    count: number,
    rows: Address,
    weights: Address,
    floor: number,
    runs: number,
    runBytes: number,
    width: number,
    matrix: Address,
    to: Address,
  ): void;
  minusEntropy(rows: number, width: number, matrix: Address, to: Address): void;
  phoneLoop(frames: number, phones: number, scores: Address, sides: number, states: Address, gains: Address): void;
  runningSum(frames: number, scores: Address, ticksPerFrame: number, first: number, count: number, to: Address): void;
  segmentWeights(
    starts: number,
    ends: number,
    gap: number,
    early: Address,
    middle: Address,
    late: Address,
    shortest: number,
    lengths: Address,
    endScores: Address,
    to: Address,
  ): void;
  passForward(starts: number, ends: number, from: Address, weights: Address, to: Address): void;
  passBack(starts: number, ends: number, later: Address, weights: Address, earlier: Address, posterior: Address): void;
  silenceDamage(count: number, samples: Address, limit: number): void;
  combine(count: number, xScale: number, x: Address, yScale: number, y: Address, to: Address): void;
  dot(count: number, x: Address, y: Address): number;
  rectify(count: number, values: Address): void;
  rectifyBackward(count: number, values: Address, gradient: Address): void;
  activate(rows: number, width: number, x: Address, y: Address, dropout: number, seed: number): void;
  activateBackward(
    rows: number,
    width: number,
    x: Address,
    y: Address,
    dy: Address,
    dx: Address,
    dropout: number,
  ): void;
  logarithm(count: number, values: Address): void;
  softmax(rows: number, width: number, values: Address, stride: number): void;
}

export const FLOAT_BYTES = 4;
const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
const compiled = new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (byte) => byte.charCodeAt(0)));

let wide = false;

/** For a process that was started with --experimental-wasm-revectorize: it then multiplies faster. */
export function enableWideKernels(): void {
  wide = true;
}

function newKernels(): Kernels {
  const kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  return {
    ...kernels,
    ...(wide && { multiplyAdd: kernels.multiplyAddWide }),
    ...(kernels.lacksByteDot(255) ? { multiplyAddQuantised: kernels.multiplyAddQuantisedByShorts } : {}),
  };
}

/** The kernels with a memory of their own, which is freed as a whole when this is collected. */
export class KernelMemory {
  readonly kernels: Kernels = newKernels();
  readonly #start: number = this.kernels.PANEL_BYTES.value;
  #used: number = this.#start;
  /** The whole memory. It is replaced when the memory grows. */
  floats: Float32Array<ArrayBuffer> = new Float32Array(this.kernels.memory.buffer);

  /** Room for `count` floats, which are zero unless the room was used before. Views taken earlier may go stale. */
  reserve(count: number): Address {
    const address = this.#used;
    // A spare line, since the softmax touches up to three floats past its row.
    this.#used += CACHE_LINE_BYTES * (Math.ceil((count * FLOAT_BYTES) / CACHE_LINE_BYTES) + 1);
    const missing = this.#used - this.floats.byteLength;
    if (missing > 0) {
      this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.floats = new Float32Array(this.kernels.memory.buffer);
    }
    return address;
  }

  /** A copy of `values` in room of its own, with `spare` more floats after it. */
  hold(values: ArrayLike<number>, spare = 0): Address {
    const address = this.reserve(values.length + spare);
    this.floats.set(values, address / FLOAT_BYTES);
    return address;
  }

  view(address: Address, count: number): Float32Array {
    return this.floats.subarray(address / FLOAT_BYTES, address / FLOAT_BYTES + count);
  }

  /** Gives up all that was reserved, for the room to be used again. */
  release(): void {
    this.#used = this.#start;
  }
}

let shared: KernelMemory | undefined;

/** This thread's memory for work that is over before the next call. */
export function scratchMemory(): KernelMemory {
  shared ??= new KernelMemory();
  shared.release();
  return shared;
}
