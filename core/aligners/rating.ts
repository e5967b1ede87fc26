// The confidence of a boundary that something else has placed: the chance that it lies within 20 ms of the true one.
import { indexAt, nearestIndex } from '../annotation/find.ts';
import type { Retimed, TimedBoundary } from '../annotation/retiming.ts';
import type { Candidate } from '../annotation/segmentation.ts';
import type { Tier } from '../annotation/tier.ts';
import { logistic, logit } from '../dsp/logistic.ts';

/** Log odds that are lost at each of these distances in time from Juncture's own boundary, and the share of its own that counts there. */
const BY_DISTANCE = [
  { time: 0, lost: 0, share: 1 },
  { time: 0.01, lost: 0.3, share: 0.8 },
  { time: 0.02, lost: 0.3, share: 0.1 },
  { time: 0.03, lost: 0.6, share: -0.3 },
  { time: 0.06, lost: 1, share: -0.5 },
  { time: 0.2, lost: 2.5, share: -0.5 },
];

/** The surer Juncture is of its own boundary, the likelier is one beside it, and the less likely one far from it. */
export function confidenceBeside(own: TimedBoundary, time: number): number {
  const distance = Math.abs(own.time - time);
  const index = indexAt(BY_DISTANCE, distance);
  const [near, far = near] = BY_DISTANCE.slice(index, index + 2);
  const part = far === near ? 0 : (distance - near.time) / (far.time - near.time);
  const [lost, share] = (['lost', 'share'] as const).map((key) => near[key] + part * (far[key] - near[key]));
  const odds = logit(Math.min(0.999, Math.max(0.001, own.confidence)));
  return logistic(share * (share < 0 ? Math.max(0, odds) : odds) - lost);
}

/** By time, the confidence of the boundaries in a tier's runs, from where the aligner has put the same labels. */
export function ratedByLabels(tier: Tier, runs: readonly Retimed[]): Map<number, number> {
  return new Map(
    runs
      .filter(({ labels, boundaries }) => boundaries.length === labels.length - 1)
      .flatMap(({ start, boundaries }) => {
        const first = indexAt(tier.marks, start) + 1;
        return boundaries.map((own, i): [number, number] => {
          const { time } = tier.marks[first + i];
          return [time, confidenceBeside(own, time)];
        });
      }),
  );
}

/** The same for a boundary that has no labels to go by, from the candidates on either side of it. */
export function ratedBySound(candidates: readonly Candidate[], time: number): number {
  const nearest = candidates[nearestIndex(candidates, time)];
  return confidenceBeside(
    nearest ? { time: nearest.time, confidence: nearest.strength } : { time, confidence: 0 },
    time,
  );
}
