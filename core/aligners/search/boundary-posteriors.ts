import { type Address, FLOAT_BYTES, type KernelMemory, scratchMemory } from '../../neural/kernels.ts';
import { TICK_SECONDS } from './acoustic-model.ts';
import type { Posterior } from './decision.ts';
import type { FramePosteriors } from './frame-posteriors.ts';
import type { PhoneModel } from './phone-model.ts';
import type { SearchTuning } from './tuning.ts';

/** A phone to be placed, with the log score per frame of each of its thirds. */
export interface Segment {
  phone: PhoneModel;
  /** The frame at which `parts` start. They cover all that the phone may reach. */
  firstFrame: number;
  parts: Float32Array[];
  /** Its expected length; absent where any length will do. */
  seconds?: number;
}

/** How far from its rough place a boundary is sought. The edge of a pause is less certain. */
export const REACH_TICKS = { phone: 12, pause: 36 };
/** The spread of log length around its expectation, and the degrees of freedom that give it heavy tails. */
const LENGTH_SPREAD = 0.35;
const LENGTH_FREEDOM = 6;

/** The ticks at which a boundary is sought, and where the kernels keep a double for each. */
interface Range {
  first: number;
  count: number;
  values: Address;
}

/** Room for an even number of doubles, at least one more than `count`. */
function reserveDoubles(space: KernelMemory, count: number): Address {
  return space.reserve(2 * (count + 2));
}

function lengthScore(
  ticks: number,
  seconds: number | undefined,
  { durationOffsetSeconds, duration }: SearchTuning,
): number {
  if (seconds === undefined) return 0;
  const durationOffset = durationOffsetSeconds / TICK_SECONDS;
  const deviation = Math.log((ticks + durationOffset) / (seconds / TICK_SECONDS + durationOffset)) / LENGTH_SPREAD;
  return -duration * ((LENGTH_FREEDOM + 1) / 2) * Math.log(1 + (deviation * deviation) / LENGTH_FREEDOM);
}

/** A score per frame, read at a tick. */
function atTick(scores: Float32Array, tick: number, ticksPerFrame: number): number {
  const last = scores.length - 1;
  const position = Math.min(last, Math.max(0, (tick + 0.5) / ticksPerFrame - 0.5));
  const frame = Math.floor(position);
  return scores[frame] + (position - frame) * (scores[Math.min(last, frame + 1)] - scores[frame]);
}

/** The log score of a boundary between two phones at each tick of a range. None follows the last phone. */
function boundaryScores(
  space: KernelMemory,
  posteriors: FramePosteriors,
  before: PhoneModel,
  after: PhoneModel | undefined,
  { first, count }: Range,
): Address {
  if (!after) return space.hold([0]);
  const {
    model: {
      tuning,
      calibration: { trust },
    },
    ticksPerFrame,
  } = posteriors;
  const [ends, begins] = [posteriors.side(before.ends), posteriors.side(after.begins)];
  const scores = space.reserve(count);
  const { floats } = space;
  for (let tick = first, at = scores / FLOAT_BYTES; tick < first + count; tick++, at++) {
    const sides = atTick(ends, tick, ticksPerFrame) + atTick(begins, tick, ticksPerFrame);
    floats[at] = trust * (tuning.boundary * posteriors.boundary(tick, before.closure) + tuning.sides * sides);
  }
  return scores;
}

/** The weight of a segment for each start in `from` and end in `to`, with its end's own score. */
function segmentWeights(
  space: KernelMemory,
  { model, ticksPerFrame }: FramePosteriors,
  segment: Segment,
  from: Range,
  to: Range,
  endScores: Address,
): Address {
  const { kernels } = space;
  const gap = to.first - from.first;
  const span = gap + to.count;
  const [early, middle, late] = segment.parts.map((scores) => {
    const sums = reserveDoubles(space, span);
    const first = from.first - segment.firstFrame * ticksPerFrame;
    kernels.runningSum(scores.length, space.hold(scores), ticksPerFrame, first, span, sums);
    return sums;
  });
  const shortest = Math.max(1, gap - (from.count - 1));
  const lengths = space.reserve(span - shortest);
  const { floats } = space;
  for (let ticks = shortest, at = lengths / FLOAT_BYTES; ticks < span; ticks++, at++)
    floats[at] = lengthScore(ticks, segment.seconds, model.tuning);
  const weights = reserveDoubles(space, from.count * (to.count + 1));
  kernels.segmentWeights(from.count, to.count, gap, early, middle, late, shortest, lengths, endScores, weights);
  return weights;
}

/**
 * The posterior of each boundary between segments, by the forward-backward algorithm over their starts and ends.
 * `edges` are rough ticks, rising strictly; the first and last are fixed.
 */
export function boundaryPosteriors(
  posteriors: FramePosteriors,
  segments: readonly Segment[],
  edges: readonly number[],
): Posterior[] {
  const space = scratchMemory();
  const last = segments.length;
  const ranges = edges.map((tick, index): Range => {
    const atPause = segments[index - 1]?.seconds === undefined || segments[index]?.seconds === undefined;
    const reach = index === 0 || index === last ? 0 : atPause ? REACH_TICKS.pause : REACH_TICKS.phone;
    const first = Math.max(tick - reach, edges[0] + index);
    const count = Math.min(tick + reach, edges[last] - (last - index)) - first + 1;
    return { first, count, values: reserveDoubles(space, count) };
  });
  new Float64Array(space.floats.buffer, ranges[0].values, 1)[0] = 1;
  const weights = segments.map((segment, index) => {
    const [from, to] = [ranges[index], ranges[index + 1]];
    const endScores = boundaryScores(space, posteriors, segment.phone, segments.at(index + 1)?.phone, to);
    const matrix = segmentWeights(space, posteriors, segment, from, to, endScores);
    space.kernels.passForward(from.count, to.count, from.values, matrix, to.values);
    return matrix;
  });
  // The last boundary has one place, so its probability of 1 also serves as the likelihood of what follows.
  for (let index = last - 1, later = ranges[last].values; index > 0; index--) {
    const { count, values } = ranges[index];
    const earlier = reserveDoubles(space, count);
    space.kernels.passBack(count, ranges[index + 1].count, later, weights[index], earlier, values);
    later = earlier;
  }
  const all = new Float64Array(space.floats.buffer.slice(ranges[0].values, ranges[last].values));
  return ranges.slice(1, -1).map(({ first, count, values }) => {
    const at = (values - ranges[0].values) / Float64Array.BYTES_PER_ELEMENT;
    return { first, values: all.subarray(at, at + count) };
  });
}
