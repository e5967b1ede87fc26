import { GUIDE_WIDTH } from './guide.ts';
import { type Address, FLOAT_BYTES, type Kernels, scratchMemory } from './kernels.ts';

/** Features are multiplied so many at a time, which stay in the processor's cache. */
const RUN_FEATURES = 256;
const GUIDE_ROW_BYTES = GUIDE_WIDTH * FLOAT_BYTES;

/** Adds to the rows at `to` the product of rows of `width` features and a matrix with a row for each feature. */
export function addProjected(
  kernels: Kernels,
  rows: number,
  width: number,
  features: Address,
  matrix: Address,
  to: Address,
): void {
  for (let first = 0; first < width; first += RUN_FEATURES) {
    const run = Math.min(RUN_FEATURES, width - first);
    const [from, own] = [features + first * FLOAT_BYTES, matrix + first * GUIDE_ROW_BYTES];
    const row = width * FLOAT_BYTES;
    kernels.multiplyAdd(rows, GUIDE_WIDTH, run, from, row, FLOAT_BYTES, own, GUIDE_ROW_BYTES, to, GUIDE_ROW_BYTES);
  }
}

/** The rows of the guide that `matrix` makes of rows of features. */
export function projected(features: Int8Array, matrix: Float32Array): Float32Array {
  const width = matrix.length / GUIDE_WIDTH;
  const rows = features.length / width;
  const space = scratchMemory();
  const [from, weights, to] = [space.hold(features), space.hold(matrix), space.reserve(rows * GUIDE_WIDTH)];
  space.view(to, rows * GUIDE_WIDTH).fill(0);
  addProjected(space.kernels, rows, width, from, weights, to);
  return space.view(to, rows * GUIDE_WIDTH).slice();
}
