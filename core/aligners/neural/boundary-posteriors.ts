import { TICK_SECONDS } from '../../neural/input.ts';
import { PARTS, TICKS_PER_FRAME } from '../../neural/outputs.ts';
import type { Evidence } from './evidence.ts';
import type { PhoneModel } from './phone-model.ts';
import { TUNING } from './tuning.ts';

/** A phone to be placed, with the log score per frame of each of its thirds. */
export interface Segment {
  phone: PhoneModel;
  /** The frame at which `parts` start. They cover all that the phone may reach. */
  firstFrame: number;
  parts: Float32Array[];
  /** Its expected length; absent where any length will do. */
  seconds?: number;
}

/** The probability of each tick, from `first` on, being a given boundary. */
export interface Posterior {
  first: number;
  values: Float64Array;
}

/** How far from its rough place a boundary is sought. The edge of a pause is less certain. */
export const REACH_TICKS = { phone: 12, pause: 36 };
/** The spread of log length around its expectation, and the degrees of freedom that give it heavy tails. */
const LENGTH_SPREAD = 0.35;
const LENGTH_FREEDOM = 6;
/** Keeps every order of boundaries possible, however unlikely. */
const LEAST_WEIGHT = 1e-90;
const LEAST_SCORE = Math.log(LEAST_WEIGHT);

/** The running sum of a score per frame, at each of `count` ticks from `first`. */
function runningSum(scores: Float32Array, first: number, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let i = 1; i < count; i++) {
    const frame = Math.min(scores.length - 1, Math.max(0, Math.floor((first + i - 1) / TICKS_PER_FRAME)));
    sums[i] = sums[i - 1] + scores[frame] / TICKS_PER_FRAME;
  }
  return sums;
}

function lengthScore(ticks: number, seconds: number | undefined): number {
  if (seconds === undefined) return 0;
  const { durationOffset, duration } = TUNING;
  const deviation = Math.log((ticks + durationOffset) / (seconds / TICK_SECONDS + durationOffset)) / LENGTH_SPREAD;
  return -duration * ((LENGTH_FREEDOM + 1) / 2) * Math.log(1 + deviation ** 2 / LENGTH_FREEDOM);
}

/** A score per frame, read at a tick. */
function atTick(scores: Float32Array, tick: number): number {
  const last = scores.length - 1;
  const position = Math.min(last, Math.max(0, tick / TICKS_PER_FRAME - 0.25));
  const frame = Math.floor(position);
  return scores[frame] + (position - frame) * (scores[Math.min(last, frame + 1)] - scores[frame]);
}

/** The log score of a boundary between two phones at each tick of a range. */
function boundaryScores(
  evidence: Evidence,
  before: PhoneModel,
  after: PhoneModel,
  { first, values }: Posterior,
): Float64Array {
  const [ends, begins] = [evidence.side(before.ends), evidence.side(after.begins)];
  return values.map(
    (_, i) =>
      TUNING.boundary * evidence.boundary(first + i, before.closure) +
      TUNING.sides * (atTick(ends, first + i) + atTick(begins, first + i)),
  );
}

/** The weight of a segment for each start in `from` and end in `to`, by start then end, with its end's own score. */
function segmentWeights(segment: Segment, from: Posterior, to: Posterior, endScores?: Float64Array): Float64Array {
  const [starts, ends] = [from.values.length, to.values.length];
  const origin = Math.min(from.first, to.first);
  const span = to.first + ends - origin;
  const [early, middle, late] = segment.parts.map((scores) =>
    runningSum(scores, origin - segment.firstFrame * TICKS_PER_FRAME, span),
  );
  const shortest = Math.max(1, to.first - (from.first + starts - 1));
  const lengths = new Float64Array(Math.max(0, span - shortest));
  for (let i = 0; i < lengths.length; i++) lengths[i] = lengthScore(shortest + i, segment.seconds);
  const weights = new Float64Array(starts * ends).fill(Number.NEGATIVE_INFINITY);
  const offset = to.first - origin;
  let most = Number.NEGATIVE_INFINITY;
  for (let row = 0, start = from.first - origin; row < starts; row++, start++) {
    for (let i = Math.max(0, start + 1 - offset); i < ends; i++) {
      const end = offset + i;
      const third = ((end - start + 1) / PARTS) | 0;
      const frames =
        early[start + third] -
        early[start] +
        middle[end - third] -
        middle[start + third] +
        late[end] -
        late[end - third];
      const score = frames + lengths[end - start - shortest] + (endScores ? endScores[i] : 0);
      weights[row * ends + i] = score;
      if (score > most) most = score;
    }
  }
  for (let i = 0; i < weights.length; i++) {
    const score = weights[i] - most;
    weights[i] = score === Number.NEGATIVE_INFINITY ? 0 : score < LEAST_SCORE ? LEAST_WEIGHT : Math.exp(score);
  }
  return weights;
}

function passForward(starts: Float64Array, weights: Float64Array, ends: Float64Array): void {
  for (let start = 0, at = 0; start < starts.length; start++) {
    for (let end = 0; end < ends.length; end++) ends[end] += starts[start] * weights[at++];
  }
}

function passBack(weights: Float64Array, ends: Float64Array): Float64Array {
  const starts = new Float64Array(weights.length / ends.length);
  for (let start = 0, at = 0; start < starts.length; start++) {
    let sum = 0;
    for (let end = 0; end < ends.length; end++) sum += ends[end] * weights[at++];
    starts[start] = sum;
  }
  return starts;
}

function normalise(values: Float64Array): void {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  for (let i = 0; i < values.length; i++) values[i] = values[i] > 0 ? Math.max(values[i] / sum, LEAST_WEIGHT) : 0;
}

/**
 * The posterior of each boundary between segments, by the forward-backward algorithm over their starts and ends.
 * `edges` are rough ticks, rising strictly; the first and last are fixed.
 */
export function boundaryPosteriors(
  evidence: Evidence,
  segments: readonly Segment[],
  edges: readonly number[],
  trust: number,
): Posterior[] {
  const last = segments.length;
  const ranges = edges.map((tick, index): Posterior => {
    const atPause = segments[index - 1]?.seconds === undefined || segments[index]?.seconds === undefined;
    const reach = index === 0 || index === last ? 0 : atPause ? REACH_TICKS.pause : REACH_TICKS.phone;
    const first = Math.max(tick - reach, edges[0] + index);
    return { first, values: new Float64Array(Math.min(tick + reach, edges[last] - (last - index)) - first + 1) };
  });
  ranges[0].values[0] = 1;
  const weights = segments.map((segment, index) => {
    const [from, to] = [ranges[index], ranges[index + 1]];
    const next = segments.at(index + 1);
    const matrix = segmentWeights(
      segment,
      from,
      to,
      next && boundaryScores(evidence, segment.phone, next.phone, to).map((score) => trust * score),
    );
    passForward(from.values, matrix, to.values);
    normalise(to.values);
    return matrix;
  });
  let backward: Float64Array = Float64Array.of(1);
  for (let index = last - 1; index > 0; index--) {
    const { values } = ranges[index];
    const earlier = passBack(weights[index], backward);
    normalise(earlier);
    for (let start = 0; start < values.length; start++) values[start] *= earlier[start];
    normalise(values);
    backward = earlier;
  }
  return ranges.slice(1, -1);
}
