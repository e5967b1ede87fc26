import { newMark, newTierId, proposedMark } from '../../core/annotation/tier.ts';
import { makeTier } from '../../core/annotation/tier-edits.ts';

/** A boundary's time and label, with its confidence if it is a proposal. Without one, a person placed it. */
export type Planned = [time: number, text: string, confidence?: number];

/** The changes that give a recording an interval tier with these boundaries. */
export function tierOfBoundaries(name: string, boundaries: Planned[], more = {}) {
  const marks = boundaries.map(([time, text, confidence]) =>
    confidence === undefined
      ? newMark(time, 'manual', { text, typed: text !== '' })
      : proposedMark(time, confidence, 'spectral', text),
  );
  const tier = { id: newTierId(), name, kind: 'interval' as const, position: 99, labeller: null, rejected: [] };
  return makeTier({ ...tier, ...more, marks: [newMark(0, 'manual'), ...marks] });
}
