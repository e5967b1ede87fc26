import { HMM_STATES } from '../../neural/model-file.ts';
import type { PhoneScores } from './scorer.ts';

const NEVER = Number.NEGATIVE_INFINITY;

/** Where the best path to the end of the speech leaves a phone that it enters at a frame. */
export type Restart = (phone: number, start: number) => number;

/**
 * VSMSF restarts Viterbi's search from each boundary that it finds, at a cost that grows with the cube of the length.
 * But the best way on from a phone's start does not depend on what came before, so one pass backwards finds it for every
 * start. The phones fill the frames from the first of `edges` to the last; only those that are `wanted` are remembered.
 */
export function restarts(
  phones: readonly PhoneScores[],
  edges: readonly number[],
  wanted: (phone: number) => boolean = (): boolean => true,
): Restart {
  const [from, to] = [edges[0], edges[edges.length - 1]];
  // A phone can start at this many frames, from the one at which those before it are as short as they can be.
  const room = to - from - HMM_STATES * phones.length + 1;
  const exits = new Array<Int32Array>(phones.length);
  const onward = new Float64Array(room).fill(NEVER, 0, room - 1);
  const spare = new Int32Array(room);
  for (let index = phones.length - 1; index >= 0; index--) {
    const { states, stay, leave } = phones[index];
    const exit = wanted(index) ? new Int32Array(room) : spare;
    if (exit !== spare) exits[index] = exit;
    for (let delay = 0; delay < room; delay++) exit[delay] = from + HMM_STATES * (index + 1) + delay;
    for (let state = HMM_STATES - 1; state >= 0; state--) {
      const scores = states[state].subarray(from + HMM_STATES * index + state);
      const [stayCost, leaveCost] = [stay[state], leave[state]];
      for (let delay = room - 1, later = NEVER; delay >= 0; delay--) {
        const stayed = later + stayCost;
        const moved = onward[delay] + leaveCost;
        if (stayed > moved) exit[delay] = exit[delay + 1];
        later = Math.max(stayed, moved) + scores[delay];
        onward[delay] = later;
      }
    }
  }
  return (phone, start) => exits[phone][start - from - HMM_STATES * phone];
}
