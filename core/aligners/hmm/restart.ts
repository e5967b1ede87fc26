import { HMM_STATES } from '../../neural/model-file.ts';
import type { PhoneScores } from './scorer.ts';

/** How far from the first alignment a boundary may move: 0.3 s. */
const REACH_FRAMES = 60;
const NEVER = Number.NEGATIVE_INFINITY;

/** Where the best path to the end of the speech leaves a phone that it enters at a frame. */
export type Restart = (phone: number, start: number) => number;

/**
 * VSMSF restarts Viterbi's search from each boundary that it finds, at a cost that grows with the square of the
 * length. But the best way on from a phone's start does not depend on what came before, so one pass backwards finds it
 * for every start. `edges` are the frames of a first alignment, which bound the search; its ends are fixed.
 */
export function restarts(phones: readonly PhoneScores[], edges: readonly number[]): Restart {
  const last = phones.length;
  const earliest = (index: number): number =>
    index === last ? edges[last] : Math.max(edges[0], edges[index] - REACH_FRAMES);
  const latest = (index: number): number =>
    index === 0 ? edges[0] : Math.min(edges[last], edges[index] + REACH_FRAMES);
  const exits = new Array<Int32Array>(last);
  let onward = Float64Array.of(0);
  for (let index = last - 1; index >= 0; index--) {
    const { states, stay, leave } = phones[index];
    const [first, nextFirst] = [earliest(index), earliest(index + 1)];
    const entered = new Float64Array(latest(index) - first + 1).fill(NEVER);
    exits[index] = new Int32Array(entered.length);
    // The slot after the states stands for the start of the next phone.
    const score = new Float64Array(HMM_STATES + 1).fill(NEVER);
    const exit = new Int32Array(HMM_STATES + 1);
    for (let frame = latest(index + 1) - 1; frame >= first; frame--) {
      score[HMM_STATES] = frame + 1 >= nextFirst ? onward[frame + 1 - nextFirst] : NEVER;
      exit[HMM_STATES] = frame + 1;
      for (let state = 0; state < HMM_STATES; state++) {
        const [stayed, moved] = [score[state] + stay[state], score[state + 1] + leave[state]];
        if (moved > stayed) exit[state] = exit[state + 1];
        score[state] = Math.max(stayed, moved) + states[state][frame];
      }
      if (frame - first >= entered.length) continue;
      entered[frame - first] = score[0];
      exits[index][frame - first] = exit[0];
    }
    onward = entered;
  }
  return (phone, start) => exits[phone][start - earliest(phone)];
}
