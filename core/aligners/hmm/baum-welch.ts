import type { Frames } from '../../features/frames.ts';
import type { Mixture } from './mixture.ts';
import type { StateSums } from './statistics.ts';

/** A state in training: how it scores now, and what it gathers for its next estimate. */
export interface Learner {
  stay: number;
  mixture: Mixture;
  sums: StateSums;
}

/** One phone of a chain. A pause between words is optional. */
export interface Link {
  states: readonly Learner[];
  optional: boolean;
}

const NEVER = Number.NEGATIVE_INFINITY;
const LEAST_OCCUPANCY = 1e-4;
/** The log odds of a pause between two words. */
const PAUSE_LOG_ODDS = -3;

function logSum(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return gap < 20 ? Math.max(a, b) + Math.log1p(Math.exp(-gap)) : Math.max(a, b);
}

/**
 * The expectation step: shares frames `from` to `to` among the states of a chain by the forward-backward algorithm.
 * `sharpness` below 1 flattens the densities, which keeps a flat start out of poor local optima. Returns the log
 * likelihood, which is minus infinity if the chain cannot fit.
 */
export function accumulate(chain: readonly Link[], frames: Frames, from: number, to: number, sharpness = 1): number {
  const states = chain.flatMap((link) => link.states);
  const [count, length] = [states.length, to - from];
  const densities = new Map(
    [...new Set(states)].map((state) => [
      state,
      state.mixture.scores(frames, from, to).map((score) => sharpness * score),
    ]),
  );
  const density = states.map((state) => densities.get(state) as Float32Array);
  const stay = Float64Array.from(states, (state) => Math.log(state.stay));
  const leave = Float64Array.from(states, (state) => Math.log(1 - state.stay));
  // The state from which each is also reached by passing over an optional link; the start counts as state -1.
  const bypass = new Int32Array(count + 1).fill(-2);
  const enter = new Float64Array(count + 1);
  let first = 0;
  for (const { states: own, optional } of chain) {
    if (optional) bypass[first + own.length] = first - 1;
    if (optional && first > 0 && first + own.length < count) enter[first] = PAUSE_LOG_ODDS;
    first += own.length;
  }

  const forward = new Float64Array(length * count);
  const leaving = (frame: number, state: number): number =>
    frame < 0 ? (state === -1 ? 0 : NEVER) : state < 0 ? NEVER : forward[frame * count + state] + leave[state];
  const arriving = (frame: number, state: number): number =>
    logSum(leaving(frame - 1, state - 1) + enter[state], leaving(frame - 1, bypass[state]));
  for (let frame = 0; frame < length; frame++) {
    for (let state = 0; state < count; state++) {
      const stayed = frame > 0 ? forward[(frame - 1) * count + state] + stay[state] : NEVER;
      forward[frame * count + state] = logSum(stayed, arriving(frame, state)) + density[state][frame];
    }
  }
  const total = arriving(length, count);
  if (!(total > NEVER)) return NEVER;

  // Per state, the log probability of all from the next frame on, given that it is there then.
  let ahead = new Float64Array(count + 1).fill(NEVER).fill(0, count);
  for (let frame = length - 1; frame >= 0; frame--) {
    const backward = ahead.map((_, state) =>
      state < count ? logSum(stay[state] + ahead[state], leave[state] + enter[state + 1] + ahead[state + 1]) : NEVER,
    );
    for (let state = 1; state <= count; state++) {
      if (bypass[state] >= 0)
        backward[bypass[state]] = logSum(backward[bypass[state]], leave[bypass[state]] + ahead[state]);
    }
    for (let state = 0; state < count; state++) {
      const logOccupancy = forward[frame * count + state] + backward[state] - total;
      backward[state] += density[state][frame];
      if (!(logOccupancy > Math.log(LEAST_OCCUPANCY))) continue;
      const { mixture, sums } = states[state];
      sums.visits += Math.exp(arriving(frame, state) + backward[state] - total);
      mixture.score(frames.values, from + frame);
      for (const [gaussian, share] of mixture.shares.entries())
        sums.add(gaussian, share * Math.exp(logOccupancy), frames.values, from + frame);
    }
    ahead = backward;
  }
  return total;
}
