import { PARTS } from '../../neural/outputs.ts';
import { type ArcScores, NEVER } from '../word-tokens.ts';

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
  const gains = new Float32Array(boundary.length);
  const score = new Float64Array(PARTS * phones.length);
  let [reached, finished] = [0, NEVER];
  for (let frame = 0; frame < gains.length; frame++) {
    const entering = finished + boundary[frame] - phoneCost;
    let best = NEVER;
    finished = NEVER;
    for (let phone = 0, at = 0; phone < phones.length; phone++, at += PARTS) {
      const { states, stay, begins, ends } = phones[phone];
      const bias = stay ? stay[0] : 0;
      let from = entering + (begins ? sides * begins[frame] : 0);
      for (let part = 0; part < PARTS; part++) {
        const stayed = score[at + part];
        const now = Math.max(from, stayed) + states[part][frame] + bias;
        score[at + part] = now;
        if (now > best) best = now;
        from = stayed;
      }
      const left = score[at + PARTS - 1] + (ends ? sides * ends[frame] : 0);
      if (left > finished) finished = left;
    }
    gains[frame] = best - reached;
    reached = best;
  }
  return gains;
}
