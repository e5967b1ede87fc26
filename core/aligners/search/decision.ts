/** The probability of each tick, from `first` on, being a given boundary. */
export interface Posterior {
  first: number;
  values: Float64Array;
}

/** A boundary's place in ticks, and how its posterior lies around that. */
export interface Decision {
  tick: number;
  /** The probability within 20 ms. */
  mass: number;
  /** The mean distance, in ticks. */
  spread: number;
}

/** What a boundary is worth by its distance in ticks from the true one: most of all it should be within 20 ms. */
const WORTH = [1, 0.98, 0.92, 0.8, 0.5, 0.17, 0.04];
const TOLERANCE_TICKS = 4;

function worthOf(values: Float64Array, at: number): number {
  let sum = 0;
  const last = Math.min(values.length - 1, at + WORTH.length - 1);
  for (let i = Math.max(0, at - WORTH.length + 1); i <= last; i++) sum += WORTH[Math.abs(i - at)] * values[i];
  return sum;
}

/** The place with the greatest expected worth, to a fraction of a tick. */
export function decide({ first, values }: Posterior): Decision {
  let best = 0;
  for (let at = 1, most = worthOf(values, 0); at < values.length; at++) {
    const worth = worthOf(values, at);
    if (worth > most) {
      most = worth;
      best = at;
    }
  }
  const isInner = best > 0 && best < values.length - 1;
  const [before, own, after] = [worthOf(values, best - 1), worthOf(values, best), worthOf(values, best + 1)];
  const bend = before - 2 * own + after;
  const position = best + (isInner && bend < 0 ? (before - after) / (2 * bend) : 0);
  let mass = 0;
  let spread = 0;
  for (let at = 0; at < values.length; at++) {
    const distance = Math.abs(at - position);
    mass += values[at] * Math.max(0, Math.min(1, TOLERANCE_TICKS + 0.5 - distance));
    spread += values[at] * distance;
  }
  return { tick: first + position, mass, spread };
}

/** Moves the inner values as little as will keep each at least its gap after the one before, or as near as fits. */
export function spaced(values: readonly number[], gap: number | readonly number[]): number[] {
  const last = values.length - 1;
  const gaps = typeof gap === 'number' ? new Array<number>(last).fill(gap) : gap;
  const share = Math.min(1, (values[last] - values[0]) / gaps.reduce((a, b) => a + b, 0));
  const result = [...values];
  for (let i = 1; i < last; i++) result[i] = Math.max(result[i], result[i - 1] + share * gaps[i - 1]);
  for (let i = last - 1; i > 0; i--) result[i] = Math.min(result[i], result[i + 1] - share * gaps[i]);
  return result;
}
