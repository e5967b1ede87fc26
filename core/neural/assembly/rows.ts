// Arithmetic on vectors, and on the rows of matrices.
import { addTo, naturalLog, storeTransposed, total } from './lanes';

/** Adds `vector` to each row of `matrix`. */
export function addToRows(rows: i32, width: i32, vector: usize, matrix: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < 4 * width; i += 16) addTo(matrix + 4 * row * width + i, v128.load(vector + i));
  }
}

/** Sets each row of `matrix` to `vector`. */
export function fillRows(rows: i32, width: i32, vector: usize, matrix: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < 4 * width; i += 16) v128.store(matrix + 4 * row * width + i, v128.load(vector + i));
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
      inline.always(
        storeTransposed(target, outRow, first, second, v128.load(source + 2 * inRow), v128.load(source + 3 * inRow)),
      );
    }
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

/** to = scale x + offset */
export function scaleAndShift(count: i32, scale: f32, offset: f32, x: usize, to: usize): void {
  for (let i = 0; i < 4 * count; i += 16)
    v128.store(to + i, f32x4.relaxed_madd(f32x4.splat(scale), v128.load(x + i), f32x4.splat(offset)));
}

export function sumOfRoots(count: i32, values: usize): f32 {
  let sum = f32x4.splat(0);
  for (let i = 0; i < 4 * count; i += 16) sum = f32x4.add(sum, f32x4.sqrt(v128.load(values + i)));
  return total(sum);
}

/** The natural logarithm of positive values, in place. */
export function logarithm(count: i32, values: usize): void {
  for (let i = 0; i < 4 * count; i += 16) v128.store(values + i, inline.always(naturalLog(v128.load(values + i))));
}
