// Power spectra of four frames at once, a frame to each lane. A complex number is two vectors, 32 bytes.
import { storeTransposed } from './lanes';

/** Sets to zero the samples that are not numbers within `limit`. */
export function silenceDamage(count: i32, samples: usize, limit: f32): void {
  for (let at = samples; at < samples + 4 * count; at += 16)
    v128.store(at, v128.and(v128.load(at), f32x4.lt(f32x4.abs(v128.load(at)), f32x4.splat(limit))));
}

function emphasised(at: usize, preEmphasis: v128, window: v128): v128 {
  return f32x4.mul(window, f32x4.relaxed_nmadd(preEmphasis, v128.load(at - 4), v128.load(at)));
}

/**
 * The transform of `count` complex numbers by Stockham's algorithm, which goes to and fro between two arrays. Returns
 * the one that holds the result. `turns` has the cosine and sine of -π k / count for every k up to `count`.
 */
function transform(count: i32, turns: usize, first: usize, second: usize): usize {
  const half: usize = 16 * count;
  let from = first;
  let to = second;
  for (let run: usize = 32; run <= half; run *= 2) {
    for (let start: usize = 0; start < half; start += run) {
      const cosine = v128.load32_splat(turns + start / 2);
      const sine = v128.load32_splat(turns + start / 2, 4);
      for (let at = from + start, out = to + 2 * start; at < from + start + run; at += 32, out += 32) {
        const aReal = v128.load(at);
        const aImaginary = v128.load(at, 16);
        const bReal = v128.load(at + half);
        const bImaginary = v128.load(at + half, 16);
        const real = f32x4.sub(aReal, bReal);
        const imaginary = f32x4.sub(aImaginary, bImaginary);
        v128.store(out, f32x4.add(aReal, bReal));
        v128.store(out, f32x4.add(aImaginary, bImaginary), 16);
        v128.store(out + run, f32x4.relaxed_nmadd(imaginary, sine, f32x4.mul(real, cosine)));
        v128.store(out + run, f32x4.relaxed_madd(real, sine, f32x4.mul(imaginary, cosine)), 16);
      }
    }
    const done = to;
    to = from;
    from = done;
  }
  return from;
}

/** The powers of bins 0 to `count` of a real frame, from the transform of its samples taken in pairs. */
function realPowers(count: i32, turns: usize, pairs: usize, powers: usize): void {
  for (let bin = 0; bin <= count; bin++) {
    const own = pairs + 32 * (bin & (count - 1));
    const mirror = pairs + 32 * (-bin & (count - 1));
    const oddReal = f32x4.add(v128.load(own, 16), v128.load(mirror, 16));
    const oddImaginary = f32x4.sub(v128.load(mirror), v128.load(own));
    const cosine = v128.load32_splat(turns + 8 * bin);
    const sine = v128.load32_splat(turns + 8 * bin, 4);
    let real = f32x4.relaxed_madd(oddReal, cosine, f32x4.add(v128.load(own), v128.load(mirror)));
    real = f32x4.relaxed_nmadd(oddImaginary, sine, real);
    let imaginary = f32x4.relaxed_madd(oddReal, sine, f32x4.sub(v128.load(own, 16), v128.load(mirror, 16)));
    imaginary = f32x4.relaxed_madd(oddImaginary, cosine, imaginary);
    const power = f32x4.relaxed_madd(real, real, f32x4.mul(imaginary, imaginary));
    v128.store(powers + 16 * bin, f32x4.mul(f32x4.splat(0.25), power));
  }
}

/** `filters` holds floats: for each band its first bin, its number of weights, and those weights. */
function applyFilters(bands: i32, filters: usize, powers: usize, to: usize): void {
  for (let band = 0, at = filters; band < bands; band++) {
    let sum = f32x4.splat(0);
    let bin = powers + 16 * <i32>load<f32>(at);
    const end = at + 8 + 4 * <i32>load<f32>(at, 4);
    for (at += 8; at < end; at += 4, bin += 16) sum = f32x4.relaxed_madd(v128.load32_splat(at), v128.load(bin), sum);
    v128.store(to + 16 * band, sum);
  }
}

/**
 * The power in each band of each frame, frame after frame. `frames` and `bands` are multiples of 4, `size` is a power of
 * two, the float before `samples` is read too, and `work` has room for 8 `size` floats.
 */
export function bandPowers(
  frames: i32,
  samples: usize,
  hop: i32,
  size: i32,
  preEmphasis: f32,
  window: usize,
  turns: usize,
  bands: i32,
  filters: usize,
  work: usize,
  to: usize,
): void {
  const step: usize = 4 * hop;
  const share = f32x4.splat(preEmphasis);
  for (let frame = 0; frame < frames; frame += 4) {
    for (let n = 0, at = samples + frame * step; n < 4 * size; n += 16, at += 16) {
      const weights = v128.load(window + n);
      const first = inline.always(emphasised(at, share, weights));
      const second = inline.always(emphasised(at + step, share, weights));
      const third = inline.always(emphasised(at + 2 * step, share, weights));
      const fourth = inline.always(emphasised(at + 3 * step, share, weights));
      inline.always(storeTransposed(work + 4 * n, 16, first, second, third, fourth));
    }
    const pairs = transform(size / 2, turns, work, work + 16 * size);
    const powers = pairs === work ? work + 16 * size : work;
    realPowers(size / 2, turns, pairs, powers);
    applyFilters(bands, filters, powers, pairs);
    for (let band = 0, at = pairs; band < bands; band += 4, at += 64) {
      const out = to + 4 * (frame * bands + band);
      inline.always(
        storeTransposed(out, 4 * bands, v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48)),
      );
    }
  }
}
