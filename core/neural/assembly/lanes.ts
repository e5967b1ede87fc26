// What the kernels do to one vector of four floats, or a few.

export function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

export function addToFour(address: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const sum0 = f32x4.add(v128.load(address), first);
  const sum1 = f32x4.add(v128.load(address, 16), second);
  const sum2 = f32x4.add(v128.load(address, 32), third);
  const sum3 = f32x4.add(v128.load(address, 48), fourth);
  v128.store(address, sum0);
  v128.store(address, sum1, 16);
  v128.store(address, sum2, 32);
  v128.store(address, sum3, 48);
}

export function total(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/** Stores four vectors transposed: lane n of each goes to the vector at `to` + n `stride`. */
export function storeTransposed(to: usize, stride: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const topLeft = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
  const topRight = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
  const bottomLeft = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
  const bottomRight = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f32>(topLeft, bottomLeft, 0, 1, 4, 5));
  v128.store(to + stride, v128.shuffle<f32>(topLeft, bottomLeft, 2, 3, 6, 7));
  v128.store(to + 2 * stride, v128.shuffle<f32>(topRight, bottomRight, 0, 1, 4, 5));
  v128.store(to + 3 * stride, v128.shuffle<f32>(topRight, bottomRight, 2, 3, 6, 7));
}

/** Added to a float under 2²², it leaves the nearest whole number in the lowest bits. */
export const ROUNDER: f32 = 12582912;

/** e to the power of values within ½ ln 2 of zero, by the Taylor series. */
export function smallExponential(x: v128): v128 {
  let series = f32x4.relaxed_madd(x, f32x4.splat(1.0 / 120), f32x4.splat(1.0 / 24));
  series = f32x4.relaxed_madd(x, series, f32x4.splat(1.0 / 6));
  series = f32x4.relaxed_madd(x, series, f32x4.splat(0.5));
  series = f32x4.relaxed_madd(x, series, f32x4.splat(1));
  return f32x4.relaxed_madd(x, series, f32x4.splat(1));
}

/** e to the power of values up to 0: a power of two by its bits, times that of the rest. */
export function exponential(x: v128): v128 {
  const clamped = f32x4.pmax(x, f32x4.splat(-60));
  const twos = f32x4.relaxed_madd(clamped, f32x4.splat(<f32>Math.LOG2E), f32x4.splat(ROUNDER));
  const rest = f32x4.relaxed_madd(f32x4.sub(twos, f32x4.splat(ROUNDER)), f32x4.splat(<f32>-Math.LN2), clamped);
  return i32x4.add(inline.always(smallExponential(rest)), i32x4.shl(twos, 23));
}

/** The natural logarithm of positive values: the exponent by its bits, and the rest by the series of atanh. */
export function naturalLog(bits: v128): v128 {
  const one = f32x4.splat(1);
  // Counting from the bits of √½ leaves a rest between √½ and √2.
  const twos = i32x4.shr_s(i32x4.sub(bits, i32x4.splat(0x3f3504f3)), 23);
  const rest = i32x4.sub(bits, i32x4.shl(twos, 23));
  const ratio = f32x4.div(f32x4.sub(rest, one), f32x4.add(rest, one));
  const square = f32x4.mul(ratio, ratio);
  let series = f32x4.relaxed_madd(square, f32x4.splat(2.0 / 7), f32x4.splat(2.0 / 5));
  series = f32x4.relaxed_madd(square, series, f32x4.splat(2.0 / 3));
  series = f32x4.relaxed_madd(square, series, f32x4.splat(2));
  return f32x4.relaxed_madd(ratio, series, f32x4.mul(f32x4.convert_i32x4_s(twos), f32x4.splat(<f32>Math.LN2)));
}

/** The greatest lane, in every lane. */
export function greatest(lanes: v128): v128 {
  const pairs = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}
