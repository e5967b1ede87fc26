// The forward-backward algorithm over the starts and ends of segments, in doubles. A row of weights has an even length.

/** Keeps every order of boundaries possible, however unlikely. */
const LEAST_WEIGHT: f64 = 1e-90;
const LEAST_SCORE: f64 = -90 * Math.LN10;

function at(values: usize, index: i32): f64 {
  return load<f64>(values + 8 * index);
}

function rowBytes(ends: i32): usize {
  return 8 * (ends + (ends & 1));
}

/** The running sum of a float per frame, at each of `count` ticks from `first`. The outermost frames go on for ever. */
export function runningSum(frames: i32, scores: usize, ticksPerFrame: i32, first: i32, count: i32, to: usize): void {
  const share = 1 / <f64>ticksPerFrame;
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    store<f64>(to + 8 * i, sum);
    sum += share * <f64>load<f32>(scores + 4 * min(frames - 1, max(0, first + i) / ticksPerFrame));
  }
}

/** Turns doubles x into e to the power of x - `most`, or of `LEAST_SCORE` if that is more. Minus infinity gives zero. */
function exponentiate(count: i32, values: usize, most: f64): void {
  const rounder = f64x2.splat(6755399441055744);
  for (let at = values; at < values + 8 * count; at += 16) {
    const given = v128.load(at);
    const x = f64x2.pmax(f64x2.splat(LEAST_SCORE), f64x2.sub(given, f64x2.splat(most)));
    const twos = f64x2.relaxed_madd(x, f64x2.splat(Math.LOG2E), rounder);
    const rest = f64x2.relaxed_madd(f64x2.sub(twos, rounder), f64x2.splat(-Math.LN2), x);
    let series = f64x2.relaxed_madd(rest, f64x2.splat(1.0 / 120), f64x2.splat(1.0 / 24));
    series = f64x2.relaxed_madd(rest, series, f64x2.splat(1.0 / 6));
    series = f64x2.relaxed_madd(rest, series, f64x2.splat(0.5));
    series = f64x2.relaxed_madd(rest, series, f64x2.splat(1));
    series = f64x2.relaxed_madd(rest, series, f64x2.splat(1));
    v128.store(at, v128.and(f64x2.gt(given, f64x2.splat(-Infinity)), i64x2.add(series, i64x2.shl(twos, 52))));
  }
}

/**
 * The weight of a segment for each start and end, by start then end: the scores of its thirds, of its length and of its
 * end. The running sums of the thirds count from the first start, which the first end follows by `gap` ticks.
 * `lengths` has a float for each length from `shortest` on, and `endScores` one for each end.
 */
export function segmentWeights(
  starts: i32,
  ends: i32,
  gap: i32,
  early: usize,
  middle: usize,
  late: usize,
  shortest: i32,
  lengths: usize,
  endScores: usize,
  to: usize,
): void {
  const row = rowBytes(ends);
  let most: f64 = -Infinity;
  for (let i = to; i < to + starts * row; i += 16) v128.store(i, f64x2.splat(-Infinity));
  for (let start = 0; start < starts; start++) {
    for (let i = max(0, start + 1 - gap); i < ends; i++) {
      const end = gap + i;
      const third = <i32>(<u32>(end - start + 1) / 3);
      const first = at(early, start + third) - at(early, start);
      const second = at(middle, end - third) - at(middle, start + third);
      const last = at(late, end) - at(late, end - third);
      const own = load<f32>(lengths + 4 * (end - start - shortest)) + load<f32>(endScores + 4 * i);
      const score = first + second + (last + <f64>own);
      store<f64>(to + start * row + 8 * i, score);
      if (score > most) most = score;
    }
  }
  exponentiate((starts * <i32>row) / 8, to, most);
}

function normalise(count: i32, values: usize): void {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += at(values, i);
  for (let i = 0; i < count; i++)
    store<f64>(values + 8 * i, at(values, i) > 0 ? max(at(values, i) / sum, LEAST_WEIGHT) : 0);
}

/** The probability of each end, given what came before. `to` has room for an even number of them. */
export function passForward(starts: i32, ends: i32, from: usize, weights: usize, to: usize): void {
  const row = rowBytes(ends);
  for (let end: usize = 0; end < row; end += 16) {
    let sum = f64x2.splat(0);
    for (let start = 0; start < starts; start++)
      sum = f64x2.relaxed_madd(v128.load64_splat(from + 8 * start), v128.load(weights + start * row + end), sum);
    v128.store(to + end, sum);
  }
  normalise(ends, to);
}

/** Takes the likelihood of what follows from the ends to the starts, whose probabilities it turns into posteriors. */
export function passBack(starts: i32, ends: i32, later: usize, weights: usize, earlier: usize, posterior: usize): void {
  const row = rowBytes(ends);
  for (let start = 0; start < starts; start++) {
    let sum = f64x2.splat(0);
    for (let end: usize = 0; end < row; end += 16)
      sum = f64x2.relaxed_madd(v128.load(later + end), v128.load(weights + start * row + end), sum);
    store<f64>(earlier + 8 * start, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
  store<f64>(earlier + 8 * starts, 0);
  normalise(starts, earlier);
  for (let start = 0; start < starts; start++)
    store<f64>(posterior + 8 * start, at(posterior, start) * at(earlier, start));
  normalise(starts, posterior);
}
