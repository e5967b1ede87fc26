import { KERNELS_BASE64 } from './kernels.generated.ts';

/** A byte offset into the kernels' memory. */
export type Address = number;

/** The functions of assembly/kernels.ts, which documents them. */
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
  addToRows(rows: number, width: number, vector: Address, matrix: Address): void;
  sumRows(rows: number, width: number, matrix: Address, vector: Address): void;
  transpose(rows: number, columns: number, from: Address, to: Address): void;
  mixRows(
    count: number,
    rows: Address,
    weights: Address,
    width: number,
    matrix: Address,
    floor: number,
    to: Address,
  ): void;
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
  return wide ? { ...kernels, multiplyAdd: kernels.multiplyAddWide } : kernels;
}

/** The kernels with a memory of their own, which is freed as a whole when this is collected. */
export class KernelMemory {
  readonly kernels: Kernels = newKernels();
  #used: number = this.kernels.PANEL_BYTES.value;

  /** Room for `count` floats, all zero. Views taken earlier may go stale. */
  reserve(count: number): Address {
    const address = this.#used;
    // A spare line, since the softmax touches up to three floats past its row.
    this.#used += CACHE_LINE_BYTES * (Math.ceil((count * FLOAT_BYTES) / CACHE_LINE_BYTES) + 1);
    const missing = this.#used - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  view(address: Address, count: number): Float32Array {
    return new Float32Array(this.kernels.memory.buffer, address, count);
  }
}
