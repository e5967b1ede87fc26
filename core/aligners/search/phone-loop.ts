import { FLOAT_BYTES, scratchMemory } from '../../neural/kernels.ts';
import { THIRDS } from './acoustic-model.ts';
import type { ArcScores } from './word-tokens.ts';

/** A phone's scores: for beginning, for each of its parts, and for ending. */
const ROWS = THIRDS + 2;

/**
 * Per frame, how much the best path through any sequence of these phones gains. Summed over a stretch, that is about the
 * most that any transcript could score there, however clear or muffled the sound. Each phone costs `phoneCost`.
 */
export function phoneLoopScores(
  phones: readonly ArcScores[],
  boundary: Float32Array,
  sides: number,
  phoneCost: number,
): Float32Array {
  const space = scratchMemory();
  const { kernels } = space;
  // The kernels work in fours. A phone that is there twice changes nothing.
  const [frames, width] = [boundary.length, phones.length].map((count) => 4 * Math.ceil(count / 4));
  const [byPhone, byFrame] = [space.reserve(ROWS * width * frames), space.reserve(ROWS * width * frames)];
  const [paths, gains] = [space.reserve(THIRDS * width), space.hold(boundary, 4)];
  for (let phone = 0; phone < width; phone++) {
    const { states, stay, begins, ends } = phones[phone % phones.length];
    for (let row = 0; row < ROWS; row++) {
      const at = byPhone + (row * width + phone) * frames * FLOAT_BYTES;
      const scores = row === 0 ? begins : row > THIRDS ? ends : states[row - 1];
      if (scores) space.floats.set(scores, at / FLOAT_BYTES);
      else space.view(at, frames).fill(0);
      if (stay && row > 0 && row <= THIRDS) kernels.scaleAndShift(frames, 1, stay[0], at, at);
    }
  }
  kernels.transpose(ROWS * width, frames, byPhone, byFrame);
  kernels.scaleAndShift(frames, 1, -phoneCost, gains, gains);
  space.view(paths, THIRDS * width).fill(0);
  kernels.phoneLoop(boundary.length, width, byFrame, sides, paths, gains);
  return space.view(gains, boundary.length).slice();
}
