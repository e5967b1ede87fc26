// The aligner's scores, from the network's output.
import { greatest, naturalLog } from './lanes';

/**
 * The log of `floor` plus the sum of some rows of a matrix, each by its weight. `width` is a multiple of 16. There are
 * `runs` such matrices, `runBytes` apart, and their results follow one another.
 */
export function logMixture(
  count: i32,
  rows: usize,
  weights: usize,
  floor: f32,
  runs: i32,
  runBytes: usize,
  width: i32,
  matrix: usize,
  to: usize,
): void {
  for (let run = 0, out = to; run < runs; run++) {
    for (let column = 0; column < 4 * width; column += 64, out += 64) {
      const first = matrix + run * runBytes + column;
      let sum0 = f32x4.splat(floor);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let i = 0; i < 4 * count; i += 4) {
        const weight = v128.load32_splat(weights + i);
        const from = first + 4 * width * load<i32>(rows + i);
        sum0 = f32x4.relaxed_madd(weight, v128.load(from), sum0);
        sum1 = f32x4.relaxed_madd(weight, v128.load(from, 16), sum1);
        sum2 = f32x4.relaxed_madd(weight, v128.load(from, 32), sum2);
        sum3 = f32x4.relaxed_madd(weight, v128.load(from, 48), sum3);
      }
      v128.store(out, sum0);
      v128.store(out, sum1, 16);
      v128.store(out, sum2, 32);
      v128.store(out, sum3, 48);
    }
  }
  for (let at = to; at < to + 4 * runs * width; at += 16) v128.store(at, inline.always(naturalLog(v128.load(at))));
}

/** The sum of p ln p down each column of a matrix. */
export function minusEntropy(rows: i32, width: i32, matrix: usize, to: usize): void {
  for (let column = 0; column < 4 * width; column += 16) {
    let sum = f32x4.splat(0);
    for (let row = 0, at = matrix + column; row < rows; row++, at += 4 * width)
      sum = f32x4.relaxed_madd(v128.load(at), inline.always(naturalLog(v128.load(at))), sum);
    v128.store(to + column, sum);
  }
}

/**
 * Viterbi's algorithm over a loop of phones of three states, four phones at a time. A frame of `scores` has five rows of
 * `phones` values: for beginning, for each state, and for ending. `gains` comes with the score of going from phone to
 * phone at each frame, and leaves with how much the best path gained there. `states` is three rows of zeros.
 */
export function phoneLoop(frames: i32, phones: i32, scores: usize, sides: f32, states: usize, gains: usize): void {
  const row: usize = 4 * phones;
  const never = f32x4.splat(-Infinity);
  const side = f32x4.splat(sides);
  let finished = never;
  // Scores are kept against the best of the frame before, so that they stay small.
  let reached = f32x4.splat(0);
  for (let frame = 0; frame < frames; frame++) {
    const entering = f32x4.add(finished, v128.load32_splat(gains + 4 * frame));
    let best = never;
    finished = never;
    for (let at = states, own = scores + 5 * row * frame; at < states + row; at += 16, own += 16) {
      let from = f32x4.relaxed_madd(side, v128.load(own), entering);
      let now = never;
      for (let part: usize = 0; part < 3 * row; part += row) {
        const stayed = v128.load(at + part);
        now = f32x4.add(f32x4.sub(f32x4.pmax(from, stayed), reached), v128.load(own + row + part));
        v128.store(at + part, now);
        best = f32x4.pmax(best, now);
        from = stayed;
      }
      finished = f32x4.pmax(finished, f32x4.relaxed_madd(side, v128.load(own + 4 * row), now));
    }
    finished = inline.always(greatest(finished));
    reached = inline.always(greatest(best));
    v128.store32_lane(gains + 4 * frame, reached, 0);
  }
}
