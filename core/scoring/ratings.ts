import { SLACK_SECONDS, share } from './matching.ts';

export const GOOD_SECONDS = 0.01;
export const FOUND_SECONDS = 0.02;

/** The ratings of Makowski and Hossa. They go by the nearest boundary, so several may count for one true boundary. */
export interface Ratings {
  /** P_G, P_B and P_R (eq. 38 to 40): proposed boundaries within 10 ms of a true one, within 20 ms, and further off. */
  good: number;
  inaccurate: number;
  redundant: number;
  /** P_U as their text describes it: true boundaries with no proposed one within 20 ms. */
  undetected: number;
  /** P_U as printed, (S − J) / S. It counts redundant boundaries as found, and can be negative. */
  equation41: number;
}

/** How many of `times` have one of `others` within reach. Both lists must rise. */
function countNear(times: readonly number[], others: readonly number[], reachSeconds: number): number {
  const reach = reachSeconds + SLACK_SECONDS;
  let next = 0;
  return times.filter((time) => {
    while (others[next] < time - reach) next++;
    return others[next] <= time + reach;
  }).length;
}

/** Pooled over files, each of which is its true boundaries and then the proposed ones. */
export function ratings(files: readonly number[][][]): Ratings {
  let [trueOnes, proposedOnes, good, near, found] = [0, 0, 0, 0, 0];
  for (const [reference, proposed] of files) {
    trueOnes += reference.length;
    proposedOnes += proposed.length;
    good += countNear(proposed, reference, GOOD_SECONDS);
    near += countNear(proposed, reference, FOUND_SECONDS);
    found += countNear(reference, proposed, FOUND_SECONDS);
  }
  return {
    good: share(good, proposedOnes),
    inaccurate: share(near - good, proposedOnes),
    redundant: share(proposedOnes - near, proposedOnes),
    undetected: share(trueOnes - found, trueOnes),
    equation41: share(trueOnes - proposedOnes, trueOnes),
  };
}
