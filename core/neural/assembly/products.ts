// Matrix products in floats.
import { addTo, addToFour } from './lanes';

/** The start of the memory that the products keep for a panel of B. */
export const PANEL_BYTES: usize = 65536;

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
