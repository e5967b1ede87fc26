// AssemblyScript. Addresses and strides are in bytes; vector lengths are multiples of 4 floats.

/** The start of the memory that the products keep for a panel of B. */
export const PANEL_BYTES: usize = 65536;

function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

function addToFour(address: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const sum0 = f32x4.add(v128.load(address), first);
  const sum1 = f32x4.add(v128.load(address, 16), second);
  const sum2 = f32x4.add(v128.load(address, 32), third);
  const sum3 = f32x4.add(v128.load(address, 48), fourth);
  v128.store(address, sum0);
  v128.store(address, sum1, 16);
  v128.store(address, sum2, 32);
  v128.store(address, sum3, 48);
}

function total(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/** `multiplyAdd` in tiles of four rows by eight columns, for what the other tilings leave over. */
function multiplyAddRest(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  cRow: usize,
): void {
  const aRow2 = 2 * aRow;
  const aRow3 = 3 * aRow;
  for (let column = 0; column < columns; column += 8) {
    const panel = b + 4 * column;
    const panelEnd = panel + depth * bRow;
    let row = 0;
    for (; row + 4 <= rows; row += 4) {
      let left0 = f32x4.splat(0);
      let left1 = left0;
      let left2 = left0;
      let left3 = left0;
      let right0 = left0;
      let right1 = left0;
      let right2 = left0;
      let right3 = left0;
      let fromA = a + row * aRow;
      let fromB = panel;
      do {
        const left = v128.load(fromB);
        const right = v128.load(fromB, 16);
        const a0 = v128.load32_splat(fromA);
        left0 = f32x4.relaxed_madd(a0, left, left0);
        right0 = f32x4.relaxed_madd(a0, right, right0);
        const a1 = v128.load32_splat(fromA + aRow);
        left1 = f32x4.relaxed_madd(a1, left, left1);
        right1 = f32x4.relaxed_madd(a1, right, right1);
        const a2 = v128.load32_splat(fromA + aRow2);
        left2 = f32x4.relaxed_madd(a2, left, left2);
        right2 = f32x4.relaxed_madd(a2, right, right2);
        const a3 = v128.load32_splat(fromA + aRow3);
        left3 = f32x4.relaxed_madd(a3, left, left3);
        right3 = f32x4.relaxed_madd(a3, right, right3);
        fromA += aStep;
        fromB += bRow;
      } while (fromB !== panelEnd);
      const to = c + row * cRow + 4 * column;
      addTo(to, left0);
      addTo(to + 16, right0);
      addTo(to + cRow, left1);
      addTo(to + cRow + 16, right1);
      addTo(to + 2 * cRow, left2);
      addTo(to + 2 * cRow + 16, right2);
      addTo(to + 3 * cRow, left3);
      addTo(to + 3 * cRow + 16, right3);
    }
    for (; row < rows; row++) {
      let left = f32x4.splat(0);
      let right = left;
      let fromA = a + row * aRow;
      for (let fromB = panel; fromB !== panelEnd; fromB += bRow) {
        const value = v128.load32_splat(fromA);
        left = f32x4.relaxed_madd(value, v128.load(fromB), left);
        right = f32x4.relaxed_madd(value, v128.load(fromB, 16), right);
        fromA += aStep;
      }
      addTo(c + row * cRow + 4 * column, left);
      addTo(c + row * cRow + 4 * column + 16, right);
    }
  }
}

/**
 * C += A B, for `columns` a multiple of 8. A has a stride in both directions, so it may be read transposed, and the
 * rows of A and of C may overlap, as the windows of a convolution do. Two rows by sixteen columns of sums stay in
 * registers, which is the most that V8 manages without spilling. Those columns of B are first copied to the start of the
 * memory, since rows a power of two apart would evict one another from the cache.
 */
export function multiplyAdd(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  cRow: usize,
): void {
  const panelEnd: usize = 64 * depth;
  const tiledRows = rows & ~1;
  const tiledColumns = panelEnd > PANEL_BYTES ? 0 : columns & ~15;
  for (let column = 0; column < tiledColumns; column += 16) {
    for (let to: usize = 0, from = b + 4 * column; to < panelEnd; to += 64, from += bRow) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
    for (let row = 0; row < tiledRows; row += 2) {
      const zero = f32x4.splat(0);
      let sum00 = zero;
      let sum01 = zero;
      let sum02 = zero;
      let sum03 = zero;
      let sum10 = zero;
      let sum11 = zero;
      let sum12 = zero;
      let sum13 = zero;
      let fromA = a + row * aRow;
      let fromB: usize = 0;
      do {
        const b0 = v128.load(fromB);
        const b1 = v128.load(fromB, 16);
        const b2 = v128.load(fromB, 32);
        const b3 = v128.load(fromB, 48);
        const a0 = v128.load32_splat(fromA);
        sum00 = f32x4.relaxed_madd(a0, b0, sum00);
        sum01 = f32x4.relaxed_madd(a0, b1, sum01);
        sum02 = f32x4.relaxed_madd(a0, b2, sum02);
        sum03 = f32x4.relaxed_madd(a0, b3, sum03);
        const a1 = v128.load32_splat(fromA + aRow);
        sum10 = f32x4.relaxed_madd(a1, b0, sum10);
        sum11 = f32x4.relaxed_madd(a1, b1, sum11);
        sum12 = f32x4.relaxed_madd(a1, b2, sum12);
        sum13 = f32x4.relaxed_madd(a1, b3, sum13);
        fromA += aStep;
        fromB += 64;
      } while (fromB !== panelEnd);
      const to = c + row * cRow + 4 * column;
      inline.always(addToFour(to, sum00, sum01, sum02, sum03));
      inline.always(addToFour(to + cRow, sum10, sum11, sum12, sum13));
    }
  }
  const rest = columns - tiledColumns;
  multiplyAddRest(
    rows - tiledRows,
    tiledColumns,
    depth,
    a + tiledRows * aRow,
    aRow,
    aStep,
    b,
    bRow,
    c + tiledRows * cRow,
    cRow,
  );
  multiplyAddRest(rows, rest, depth, a, aRow, aStep, b + 4 * tiledColumns, bRow, c + 4 * tiledColumns, cRow);
}

/**
 * `multiplyAdd` in tiles of four rows by sixteen columns. It is the quicker of the two
 * only where V8 joins pairs of vectors into 256-bit ones, as it does under --experimental-wasm-revectorize.
 */
export function multiplyAddWide(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  c: usize,
  cRow: usize,
): void {
  const tiledRows = rows & ~3;
  const tiledColumns = columns & ~15;
  for (let column = 0; column < tiledColumns; column += 16) {
    const panel = b + 4 * column;
    const panelEnd = panel + depth * bRow;
    for (let row = 0; row < tiledRows; row += 4) {
      const zero = f32x4.splat(0);
      let sum00 = zero;
      let sum01 = zero;
      let sum02 = zero;
      let sum03 = zero;
      let sum10 = zero;
      let sum11 = zero;
      let sum12 = zero;
      let sum13 = zero;
      let sum20 = zero;
      let sum21 = zero;
      let sum22 = zero;
      let sum23 = zero;
      let sum30 = zero;
      let sum31 = zero;
      let sum32 = zero;
      let sum33 = zero;
      let fromA = a + row * aRow;
      let fromB = panel;
      do {
        const b0 = v128.load(fromB);
        const b1 = v128.load(fromB, 16);
        const b2 = v128.load(fromB, 32);
        const b3 = v128.load(fromB, 48);
        const a0 = v128.load32_splat(fromA);
        sum00 = f32x4.relaxed_madd(a0, b0, sum00);
        sum01 = f32x4.relaxed_madd(a0, b1, sum01);
        sum02 = f32x4.relaxed_madd(a0, b2, sum02);
        sum03 = f32x4.relaxed_madd(a0, b3, sum03);
        const a1 = v128.load32_splat(fromA + aRow);
        sum10 = f32x4.relaxed_madd(a1, b0, sum10);
        sum11 = f32x4.relaxed_madd(a1, b1, sum11);
        sum12 = f32x4.relaxed_madd(a1, b2, sum12);
        sum13 = f32x4.relaxed_madd(a1, b3, sum13);
        const a2 = v128.load32_splat(fromA + 2 * aRow);
        sum20 = f32x4.relaxed_madd(a2, b0, sum20);
        sum21 = f32x4.relaxed_madd(a2, b1, sum21);
        sum22 = f32x4.relaxed_madd(a2, b2, sum22);
        sum23 = f32x4.relaxed_madd(a2, b3, sum23);
        const a3 = v128.load32_splat(fromA + 3 * aRow);
        sum30 = f32x4.relaxed_madd(a3, b0, sum30);
        sum31 = f32x4.relaxed_madd(a3, b1, sum31);
        sum32 = f32x4.relaxed_madd(a3, b2, sum32);
        sum33 = f32x4.relaxed_madd(a3, b3, sum33);
        fromA += aStep;
        fromB += bRow;
      } while (fromB !== panelEnd);
      const to = c + row * cRow + 4 * column;
      inline.always(addToFour(to, sum00, sum01, sum02, sum03));
      inline.always(addToFour(to + cRow, sum10, sum11, sum12, sum13));
      inline.always(addToFour(to + 2 * cRow, sum20, sum21, sum22, sum23));
      inline.always(addToFour(to + 3 * cRow, sum30, sum31, sum32, sum33));
    }
  }
  const rest = columns - tiledColumns;
  multiplyAddRest(
    rows - tiledRows,
    tiledColumns,
    depth,
    a + tiledRows * aRow,
    aRow,
    aStep,
    b,
    bRow,
    c + tiledRows * cRow,
    cRow,
  );
  multiplyAddRest(rows, rest, depth, a, aRow, aStep, b + 4 * tiledColumns, bRow, c + 4 * tiledColumns, cRow);
}

/**
 * Lists the values of each row that are not zero, for `multiplyAddSparse`. A row's list takes 8 (depth + 1) bytes: where
 * it ends, then each value with the place of its row in the packed panel.
 */
export function listNonZeros(rows: i32, depth: i32, a: usize, aRow: usize, lists: usize): void {
  for (let row = 0; row < rows; row++) {
    const list = lists + 8 * row * (depth + 1);
    let to = list + 8;
    for (let from = a + row * aRow, place = 0; place < 128 * depth; from += 4, place += 128) {
      const bits = load<u32>(from);
      store<u32>(to, bits);
      store<u32>(to, place, 4);
      to += (<usize>(bits !== 0)) << 3;
    }
    store<usize>(list, to);
  }
}

/** C += A B, for A as `listNonZeros` gives it and `columns` a multiple of 32. Most rectified values are zero. */
export function multiplyAddSparse(rows: i32, columns: i32, depth: i32, lists: usize, b: usize, c: usize): void {
  for (let column = 0; column < columns; column += 32) {
    for (let k = 0; k < depth; k++) {
      const from = b + 4 * (k * columns + column);
      for (let i = 0; i < 128; i += 16) v128.store(128 * k + i, v128.load(from + i));
    }
    for (let row = 0; row < rows; row++) {
      const list = lists + 8 * row * (depth + 1);
      const end = load<usize>(list);
      const zero = f32x4.splat(0);
      let sum0 = zero;
      let sum1 = zero;
      let sum2 = zero;
      let sum3 = zero;
      let sum4 = zero;
      let sum5 = zero;
      let sum6 = zero;
      let sum7 = zero;
      for (let entry = list + 8; entry !== end; entry += 8) {
        const value = v128.load32_splat(entry);
        const from = load<usize>(entry, 4);
        sum0 = f32x4.relaxed_madd(value, v128.load(from), sum0);
        sum1 = f32x4.relaxed_madd(value, v128.load(from, 16), sum1);
        sum2 = f32x4.relaxed_madd(value, v128.load(from, 32), sum2);
        sum3 = f32x4.relaxed_madd(value, v128.load(from, 48), sum3);
        sum4 = f32x4.relaxed_madd(value, v128.load(from, 64), sum4);
        sum5 = f32x4.relaxed_madd(value, v128.load(from, 80), sum5);
        sum6 = f32x4.relaxed_madd(value, v128.load(from, 96), sum6);
        sum7 = f32x4.relaxed_madd(value, v128.load(from, 112), sum7);
      }
      const to = c + 4 * (row * columns + column);
      inline.always(addToFour(to, sum0, sum1, sum2, sum3));
      inline.always(addToFour(to + 64, sum4, sum5, sum6, sum7));
    }
  }
}

/** Adds `vector` to each row of `matrix`. */
export function addToRows(rows: i32, width: i32, vector: usize, matrix: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < 4 * width; i += 16) addTo(matrix + 4 * row * width + i, v128.load(vector + i));
  }
}

/** Adds each row of `matrix` to `vector`. */
export function sumRows(rows: i32, width: i32, matrix: usize, vector: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < 4 * width; i += 16) addTo(vector + i, v128.load(matrix + 4 * row * width + i));
  }
}

export function transpose(rows: i32, columns: i32, from: usize, to: usize): void {
  const inRow: usize = 4 * columns;
  const outRow: usize = 4 * rows;
  if (((rows | columns) & 3) !== 0) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++)
        store<f32>(to + column * outRow + 4 * row, load<f32>(from + row * inRow + 4 * column));
    }
    return;
  }
  for (let row = 0; row < rows; row += 4) {
    for (let column = 0; column < columns; column += 4) {
      const source = from + row * inRow + 4 * column;
      const target = to + column * outRow + 4 * row;
      const first = v128.load(source);
      const second = v128.load(source + inRow);
      const third = v128.load(source + 2 * inRow);
      const fourth = v128.load(source + 3 * inRow);
      const topLeft = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
      const topRight = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
      const bottomLeft = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
      const bottomRight = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
      v128.store(target, v128.shuffle<f32>(topLeft, bottomLeft, 0, 1, 4, 5));
      v128.store(target + outRow, v128.shuffle<f32>(topLeft, bottomLeft, 2, 3, 6, 7));
      v128.store(target + 2 * outRow, v128.shuffle<f32>(topRight, bottomRight, 0, 1, 4, 5));
      v128.store(target + 3 * outRow, v128.shuffle<f32>(topRight, bottomRight, 2, 3, 6, 7));
    }
  }
}

/** to = floor + the sum of some rows of a matrix, each by its weight. `width` is a multiple of 16. */
export function mixRows(
  count: i32,
  rows: usize,
  weights: usize,
  width: i32,
  matrix: usize,
  floor: f32,
  to: usize,
): void {
  for (let column = 0; column < 4 * width; column += 64) {
    let sum0 = f32x4.splat(floor);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let i = 0; i < 4 * count; i += 4) {
      const weight = v128.load32_splat(weights + i);
      const from = matrix + 4 * width * load<i32>(rows + i) + column;
      sum0 = f32x4.relaxed_madd(weight, v128.load(from), sum0);
      sum1 = f32x4.relaxed_madd(weight, v128.load(from, 16), sum1);
      sum2 = f32x4.relaxed_madd(weight, v128.load(from, 32), sum2);
      sum3 = f32x4.relaxed_madd(weight, v128.load(from, 48), sum3);
    }
    v128.store(to + column, sum0);
    v128.store(to + column, sum1, 16);
    v128.store(to + column, sum2, 32);
    v128.store(to + column, sum3, 48);
  }
}

/** to = xScale x + yScale y */
export function combine(count: i32, xScale: f32, x: usize, yScale: f32, y: usize, to: usize): void {
  for (let i = 0; i < 4 * count; i += 16) {
    const scaled = f32x4.mul(f32x4.splat(yScale), v128.load(y + i));
    v128.store(to + i, f32x4.relaxed_madd(f32x4.splat(xScale), v128.load(x + i), scaled));
  }
}

export function dot(count: i32, x: usize, y: usize): f32 {
  let sum = f32x4.splat(0);
  for (let i = 0; i < 4 * count; i += 16) sum = f32x4.relaxed_madd(v128.load(x + i), v128.load(y + i), sum);
  return total(sum);
}

export function rectify(count: i32, values: usize): void {
  for (let i = 0; i < 4 * count; i += 16) v128.store(values + i, f32x4.pmax(f32x4.splat(0), v128.load(values + i)));
}

/** Clears the gradient wherever the rectified value is zero. */
export function rectifyBackward(count: i32, values: usize, gradient: usize): void {
  for (let i = 0; i < 4 * count; i += 16) {
    v128.store(gradient + i, v128.and(v128.load(gradient + i), f32x4.gt(v128.load(values + i), f32x4.splat(0))));
  }
}

function inverseRms(width: i32, row: usize): f32 {
  return 1 / Mathf.sqrt(dot(width, row, row) / <f32>width + 1e-5);
}

/** Each row of x is scaled to unit root mean square, rectified, and thinned by `dropout`. */
export function activate(rows: i32, width: i32, x: usize, y: usize, dropout: f32, seed: i32): void {
  const least = i32x4.splat(<i32>(dropout * 16777216));
  let random = i32x4.mul(i32x4.splat(seed | 1), i32x4(0x2545f491, 0x1b873593, 0x5bd1e995, 0x27d4eb2f));
  for (let row = 0; row < 4 * rows * width; row += 4 * width) {
    const scale = f32x4.splat(inverseRms(width, x + row) / (1 - dropout));
    for (let i = row; i < row + 4 * width; i += 16) {
      // Marsaglia's xorshift, a generator per lane.
      random = v128.xor(random, i32x4.shl(random, 13));
      random = v128.xor(random, i32x4.shr_u(random, 17));
      random = v128.xor(random, i32x4.shl(random, 5));
      const kept = i32x4.ge_s(i32x4.shr_u(random, 8), least);
      v128.store(y + i, v128.and(kept, f32x4.pmax(f32x4.splat(0), f32x4.mul(scale, v128.load(x + i)))));
    }
  }
}

/** Adds to `dx` the gradient that `dy` passes back through `activate`. Overwrites `dy`. */
export function activateBackward(rows: i32, width: i32, x: usize, y: usize, dy: usize, dx: usize, dropout: f32): void {
  rectifyBackward(rows * width, y, dy);
  for (let row = 0; row < 4 * rows * width; row += 4 * width) {
    const inverse = inverseRms(width, x + row);
    const scale = inverse / (1 - dropout);
    const along = (dot(width, dy + row, x + row) * inverse * inverse) / <f32>width;
    combine(width, scale, dy + row, -scale * along, x + row, dy + row);
    combine(width, 1, dy + row, 1, dx + row, dx + row);
  }
}

/** e to the power of values up to 0: a power of two by its bits, times a Taylor series of the rest. */
function exponential(x: v128): v128 {
  const clamped = f32x4.pmax(x, f32x4.splat(-60));
  const twos = f32x4.nearest(f32x4.mul(clamped, f32x4.splat(<f32>Math.LOG2E)));
  const rest = f32x4.relaxed_madd(twos, f32x4.splat(<f32>-Math.LN2), clamped);
  let series = f32x4.relaxed_madd(rest, f32x4.splat(1.0 / 120), f32x4.splat(1.0 / 24));
  series = f32x4.relaxed_madd(rest, series, f32x4.splat(1.0 / 6));
  series = f32x4.relaxed_madd(rest, series, f32x4.splat(0.5));
  series = f32x4.relaxed_madd(rest, series, f32x4.splat(1));
  series = f32x4.relaxed_madd(rest, series, f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(twos), 23));
}

/** The softmax of the first `width` values of each row, in place. Any width will do. */
export function softmax(rows: i32, width: i32, values: usize, stride: usize): void {
  for (let row = 0; row < rows; row++) {
    const start = values + row * stride;
    const end = start + 4 * width;
    const wholeEnd = start + 4 * (width & ~3);
    let highest = v128.load32_splat(start);
    for (let at = start; at < wholeEnd; at += 16) highest = f32x4.pmax(highest, v128.load(at));
    for (let at = wholeEnd; at < end; at += 4) highest = f32x4.pmax(highest, v128.load32_splat(at));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));
    let sums = f32x4.splat(0);
    for (let at = start; at < end; at += 16) {
      const inside = i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>(end - at)));
      const old = v128.load(at);
      const power = exponential(f32x4.sub(old, highest));
      sums = f32x4.add(sums, v128.and(inside, power));
      v128.store(at, v128.bitselect(power, old, inside));
    }
    const scale: f32 = 1 / total(sums);
    for (let at = start; at < wholeEnd; at += 16) v128.store(at, f32x4.mul(f32x4.splat(scale), v128.load(at)));
    for (let at = wholeEnd; at < end; at += 4) store<f32>(at, scale * load<f32>(at));
  }
}

/** The natural logarithm of positive values, in place: the exponent by its bits, and the rest by the series of atanh. */
export function logarithm(count: i32, values: usize): void {
  const one = f32x4.splat(1);
  for (let i = 0; i < 4 * count; i += 16) {
    const bits = v128.load(values + i);
    // Counting from the bits of √½ leaves a rest between √½ and √2.
    const twos = i32x4.shr_s(i32x4.sub(bits, i32x4.splat(0x3f3504f3)), 23);
    const rest = i32x4.sub(bits, i32x4.shl(twos, 23));
    const ratio = f32x4.div(f32x4.sub(rest, one), f32x4.add(rest, one));
    const square = f32x4.mul(ratio, ratio);
    let series = f32x4.relaxed_madd(square, f32x4.splat(2.0 / 7), f32x4.splat(2.0 / 5));
    series = f32x4.relaxed_madd(square, series, f32x4.splat(2.0 / 3));
    series = f32x4.relaxed_madd(square, series, f32x4.splat(2));
    const whole = f32x4.mul(f32x4.convert_i32x4_s(twos), f32x4.splat(<f32>Math.LN2));
    v128.store(values + i, f32x4.relaxed_madd(ratio, series, whole));
  }
}
