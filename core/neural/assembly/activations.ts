// What lies between the network's products, forwards and backwards.
import { exponential, greatest, total } from './lanes';
import { combine, dot } from './rows';

export function rectify(count: i32, values: usize): void {
  for (let i = 0; i < 4 * count; i += 16) v128.store(values + i, f32x4.pmax(f32x4.splat(0), v128.load(values + i)));
}

/** Clears the gradient wherever the rectified value is zero. */
export function rectifyBackward(count: i32, values: usize, gradient: usize): void {
  for (let i = 0; i < 4 * count; i += 16) {
    v128.store(gradient + i, v128.and(v128.load(gradient + i), f32x4.gt(v128.load(values + i), f32x4.splat(0))));
  }
}

export function inverseRms(width: i32, sumOfSquares: f32): f32 {
  return 1 / Mathf.sqrt(sumOfSquares / <f32>width + 1e-5);
}

/** Each row of x is scaled to unit root mean square, rectified, and thinned by `dropout`. */
export function activate(rows: i32, width: i32, x: usize, y: usize, dropout: f32, seed: i32): void {
  const least = i32x4.splat(<i32>(dropout * 16777216));
  let random = i32x4.mul(i32x4.splat(seed | 1), i32x4(0x2545f491, 0x1b873593, 0x5bd1e995, 0x27d4eb2f));
  for (let row = 0; row < 4 * rows * width; row += 4 * width) {
    const scale = f32x4.splat(inverseRms(width, dot(width, x + row, x + row)) / (1 - dropout));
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
    const inverse = inverseRms(width, dot(width, x + row, x + row));
    const scale = inverse / (1 - dropout);
    const along = (dot(width, dy + row, x + row) * inverse * inverse) / <f32>width;
    combine(width, scale, dy + row, -scale * along, x + row, dy + row);
    combine(width, 1, dy + row, 1, dx + row, dx + row);
  }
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
    highest = inline.always(greatest(highest));
    let sums = f32x4.splat(0);
    for (let at = start; at < end; at += 16) {
      const inside = i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>(end - at)));
      const old = v128.load(at);
      const power = inline.always(exponential(f32x4.sub(old, highest)));
      sums = f32x4.add(sums, v128.and(inside, power));
      v128.store(at, v128.bitselect(power, old, inside));
    }
    const scale: f32 = 1 / total(sums);
    for (let at = start; at < wholeEnd; at += 16) v128.store(at, f32x4.mul(f32x4.splat(scale), v128.load(at)));
    for (let at = wholeEnd; at < end; at += 4) store<f32>(at, scale * load<f32>(at));
  }
}
