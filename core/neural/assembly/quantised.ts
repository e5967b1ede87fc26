// Matrix products in bytes: weights from -127 to 127 with a scale per column, values from 0 to 127 with a scale per row.
// Every processor's dot product gives the same sums for those ranges.
import { inverseRms } from './activations';
import { greatest, ROUNDER, total } from './lanes';

const STEPS: f32 = 127;
/** Keeps the scale of a row or column of zeros finite. */
const LEAST_PEAK: f32 = 1e-20;

/**
 * Packs `depth` rows of `columns` weights for `multiplyAddQuantised`, in panels of eight columns, within which each
 * column has four successive rows together. `depth` and `columns` are multiples of 8.
 */
export function quantiseWeights(depth: i32, columns: i32, weights: usize, packed: usize, scales: usize): void {
  const row: usize = 4 * columns;
  for (let column = 0; column < columns; column += 4) {
    const first = weights + 4 * column;
    let peak = f32x4.splat(LEAST_PEAK);
    for (let k = 0; k < depth; k++) peak = f32x4.pmax(peak, f32x4.abs(v128.load(first + k * row)));
    v128.store(scales + 4 * column, f32x4.div(peak, f32x4.splat(STEPS)));
    const inverse = f32x4.div(f32x4.splat(STEPS), peak);
    for (let k = 0, to = packed + (column & ~7) * depth + 4 * (column & 7); k < depth; k += 4, to += 32) {
      let bytes = i32x4.splat(0);
      for (let i = 0; i < 4; i++) {
        const rounded = f32x4.relaxed_madd(v128.load(first + (k + i) * row), inverse, f32x4.splat(ROUNDER));
        bytes = v128.or(bytes, i32x4.shl(v128.and(rounded, i32x4.splat(255)), 8 * i));
      }
      v128.store(to, bytes);
    }
  }
}

/**
 * Rectifies the first `width` values of each row of `stride` floats, into a row of `stride` bytes. `width` is a multiple
 * of 8. Each row's scale is written `copies` times; with `normalise` it is as `activate` would scale the row.
 */
export function quantiseRows(
  rows: i32,
  width: i32,
  stride: i32,
  values: usize,
  bytes: usize,
  scales: usize,
  copies: i32,
  normalise: bool,
): void {
  const rounder = f32x4.splat(ROUNDER);
  for (let row = 0; row < rows; row++) {
    const from = values + 4 * row * stride;
    let low = f32x4.splat(LEAST_PEAK);
    let high = low;
    let lowSquares = f32x4.splat(0);
    let highSquares = lowSquares;
    for (let at = from; at < from + 4 * width; at += 32) {
      const first = v128.load(at);
      const second = v128.load(at, 16);
      low = f32x4.pmax(low, first);
      high = f32x4.pmax(high, second);
      lowSquares = f32x4.relaxed_madd(first, first, lowSquares);
      highSquares = f32x4.relaxed_madd(second, second, highSquares);
    }
    const peak = inline.always(greatest(f32x4.pmax(low, high)));
    const squares = inline.always(total(f32x4.add(lowSquares, highSquares)));
    const scale = (f32x4.extract_lane(peak, 0) / STEPS) * (normalise ? inline.always(inverseRms(width, squares)) : 1);
    for (let copy = 0; copy < copies; copy++) store<f32>(scales + 4 * (row * copies + copy), scale);
    const inverse = f32x4.div(f32x4.splat(STEPS), peak);
    for (let at = from, to = bytes + row * stride; at < from + 4 * width; at += 32, to += 8) {
      const first = f32x4.pmax(rounder, f32x4.relaxed_madd(v128.load(at), inverse, rounder));
      const second = f32x4.pmax(rounder, f32x4.relaxed_madd(v128.load(at, 16), inverse, rounder));
      const shorts = i16x8.narrow_i32x4_s(i32x4.sub(first, rounder), i32x4.sub(second, rounder));
      v128.store64_lane(to, i8x16.narrow_i16x8_s(shorts, shorts), 0);
    }
  }
}

function addScaled(to: usize, left: v128, right: v128, rowScale: usize, columnScales: usize): void {
  const scale = v128.load32_splat(rowScale);
  const leftScale = f32x4.mul(scale, v128.load(columnScales));
  const rightScale = f32x4.mul(scale, v128.load(columnScales, 16));
  v128.store(to, f32x4.relaxed_madd(f32x4.convert_i32x4_s(left), leftScale, v128.load(to)));
  v128.store(to, f32x4.relaxed_madd(f32x4.convert_i32x4_s(right), rightScale, v128.load(to, 16)), 16);
}

/**
 * Whether the processor lacks a dot product of bytes, as with AVX2 alone. The engine then goes by way of sums of 16 bits,
 * and those give way for values outside the promised range. `value` is 255, which the compiler must not know.
 */
export function lacksByteDot(value: i32): bool {
  const sums = i32x4.relaxed_dot_i8x16_i7x16_add_s(i8x16.splat(127), i8x16.splat(<i8>value), i32x4.splat(0));
  return i32x4.extract_lane(sums, 0) === 2 * i16.MAX_VALUE;
}

/** Both ways give the same sums. `byShorts` is quicker where the engine would make its vector of ones anew for each product. */
function addDot(byShorts: bool, weights: v128, values: v128, sums: v128, ones: v128): v128 {
  if (!byShorts) return i32x4.relaxed_dot_i8x16_i7x16_add_s(weights, values, sums);
  return i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.relaxed_dot_i8x16_i7x16_s(weights, values), ones));
}

function multiplyAddBytes(
  byShorts: bool,
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aScales: usize,
  b: usize,
  bScales: usize,
  c: usize,
): void {
  const cRow: usize = 4 * columns;
  // Were these a constant, the engine would make them anew too.
  const ones = i16x8.splat(<i16>(rows > 0));
  for (let row = 0; row < rows; row += 4) {
    let fromB = b;
    for (let column: usize = 0; column < cRow; column += 32) {
      const zero = i32x4.splat(0);
      let sum00 = zero;
      let sum01 = zero;
      let sum10 = zero;
      let sum11 = zero;
      let sum20 = zero;
      let sum21 = zero;
      let sum30 = zero;
      let sum31 = zero;
      let fromA = a + row * aRow;
      const panelEnd = fromB + 8 * depth;
      do {
        const left = v128.load(fromB);
        const right = v128.load(fromB, 16);
        const a0 = v128.load32_splat(fromA);
        sum00 = inline.always(addDot(byShorts, left, a0, sum00, ones));
        sum01 = inline.always(addDot(byShorts, right, a0, sum01, ones));
        const a1 = v128.load32_splat(fromA + aRow);
        sum10 = inline.always(addDot(byShorts, left, a1, sum10, ones));
        sum11 = inline.always(addDot(byShorts, right, a1, sum11, ones));
        const a2 = v128.load32_splat(fromA + 2 * aRow);
        sum20 = inline.always(addDot(byShorts, left, a2, sum20, ones));
        sum21 = inline.always(addDot(byShorts, right, a2, sum21, ones));
        const a3 = v128.load32_splat(fromA + 3 * aRow);
        sum30 = inline.always(addDot(byShorts, left, a3, sum30, ones));
        sum31 = inline.always(addDot(byShorts, right, a3, sum31, ones));
        fromA += 4;
        fromB += 32;
      } while (fromB !== panelEnd);
      const to = c + row * cRow + column;
      const scales = aScales + 4 * row;
      inline.always(addScaled(to, sum00, sum01, scales, bScales + column));
      inline.always(addScaled(to + cRow, sum10, sum11, scales + 4, bScales + column));
      inline.always(addScaled(to + 2 * cRow, sum20, sum21, scales + 8, bScales + column));
      inline.always(addScaled(to + 3 * cRow, sum30, sum31, scales + 12, bScales + column));
    }
  }
}

/** C += A B, four rows at a time: up to three rows past the last are read and written. The rows of A may overlap. */
export function multiplyAddQuantised(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aScales: usize,
  b: usize,
  bScales: usize,
  c: usize,
): void {
  inline.always(multiplyAddBytes(false, rows, columns, depth, a, aRow, aScales, b, bScales, c));
}

/** The same, for a processor that `lacksByteDot`. */
export function multiplyAddQuantisedByShorts(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aScales: usize,
  b: usize,
  bScales: usize,
  c: usize,
): void {
  inline.always(multiplyAddBytes(true, rows, columns, depth, a, aRow, aScales, b, bScales, c));
}
