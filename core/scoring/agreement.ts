import { type AnnotationTier, boundaryTimes, type Interval } from '../annotation/annotation.ts';
import type { Difference } from '../annotation/reconcile.ts';
import { comparable } from './alignment.ts';
import { closestPairs, DEFAULT_TOLERANCE_SECONDS, matchBoundaries } from './matching.ts';

export interface TierPair {
  reference: AnnotationTier;
  proposed: AnnotationTier;
}

export interface LabelAgreement {
  /** Pairs of intervals, each the other's greatest overlap, of which at least one is labelled. */
  pairs: number;
  /** The share of them with the same label. */
  observed: number;
  /** Cohen's kappa. */
  kappa: number;
}

/** Unmatched boundaries this close are taken for one that was placed differently. */
const MOVED_SECONDS = 0.06;

/** The intervals of the two tiers that are each other's greatest overlap. */
export function counterparts({ reference, proposed }: TierPair): [Interval, Interval][] {
  if (reference.kind === 'point' || proposed.kind === 'point') return [];
  const best = new Map<Interval, { other: Interval; overlap: number }>();
  for (let r = 0, p = 0; r < reference.items.length && p < proposed.items.length; ) {
    const [ours, theirs] = [reference.items[r], proposed.items[p]];
    const overlap = Math.min(ours.end, theirs.end) - Math.max(ours.start, theirs.start);
    if (overlap > (best.get(ours)?.overlap ?? 0)) best.set(ours, { other: theirs, overlap });
    if (overlap > (best.get(theirs)?.overlap ?? 0)) best.set(theirs, { other: ours, overlap });
    if (ours.end <= theirs.end) r++;
    else p++;
  }
  return reference.items.flatMap((ours): [Interval, Interval][] => {
    const theirs = best.get(ours)?.other;
    return theirs && best.get(theirs)?.other === ours ? [[ours, theirs]] : [];
  });
}

export const hasLabels = (tier: AnnotationTier): boolean => tier.items.some(({ text }) => comparable(text) !== '');

/** Cohen's (1960) agreement beyond chance. Labellers who both use one label throughout agree fully. */
export function cohensKappa(pairs: readonly (readonly [string, string])[]): LabelAgreement {
  const [first, second] = [0, 1].map((side) => Map.groupBy(pairs, (pair) => pair[side]));
  const observed = pairs.filter(([a, b]) => a === b).length / pairs.length;
  let chance = 0;
  for (const [label, { length }] of first) chance += (length * (second.get(label)?.length ?? 0)) / pairs.length ** 2;
  return { pairs: pairs.length, observed, kappa: chance < 1 ? (observed - chance) / (1 - chance) : 1 };
}

/** The labels of the intervals, less the pauses that both have. */
export function labelsOfPairs(intervals: readonly [Interval, Interval][]): [string, string][] {
  return intervals
    .map(([ours, theirs]): [string, string] => [comparable(ours.text), comparable(theirs.text)])
    .filter(([ours, theirs]) => ours !== '' || theirs !== '');
}

/** The labels that the two sides give to the reference's intervals, of those that count. None unless both sides have labels. */
export function labelPairs(pair: TierPair, counts: (interval: Interval) => boolean = () => true): [string, string][] {
  const isLabelled = hasLabels(pair.reference) && hasLabels(pair.proposed);
  return isLabelled ? labelsOfPairs(counterparts(pair).filter(([ours]) => counts(ours))) : [];
}

/** Undefined unless both sides have labels. */
export function labelAgreement(tiers: readonly TierPair[]): LabelAgreement | undefined {
  const labels = tiers.flatMap((pair) => labelPairs(pair));
  return labels.length > 0 ? cohensKappa(labels) : undefined;
}

function without(times: number[], pairs: [number, number][], side: 0 | 1): number[] {
  const used = new Set(pairs.map((pair) => pair[side]));
  return times.filter((_, i) => !used.has(i));
}

/** In time order. A `missing` boundary is only in the reference, and an `extra` one only in the proposal. */
export function differences(pair: TierPair, toleranceSeconds: number = DEFAULT_TOLERANCE_SECONDS): Difference[] {
  const [reference, proposed] = [boundaryTimes(pair.reference), boundaryTimes(pair.proposed)];
  const hits = matchBoundaries(reference, proposed, toleranceSeconds);
  const [ours, theirs] = [without(reference, hits, 0), without(proposed, hits, 1)];
  const moved = closestPairs(ours, theirs, Math.max(MOVED_SECONDS, 2 * toleranceSeconds));
  const relabelled = (hasLabels(pair.reference) && hasLabels(pair.proposed) ? counterparts(pair) : []).filter(
    ([a, b]) => comparable(a.text) !== comparable(b.text),
  );
  return [
    ...moved.map(([r, p]): Difference => ({ kind: 'moved', time: ours[r], proposedTime: theirs[p] })),
    ...without(ours, moved, 0).map((time): Difference => ({ kind: 'missing', time })),
    ...without(theirs, moved, 1).map((time): Difference => ({ kind: 'extra', time })),
    ...relabelled.map(
      ([a, b]): Difference => ({ kind: 'label', time: (a.start + a.end) / 2, reference: a.text, proposed: b.text }),
    ),
  ].sort((a, b) => a.time - b.time);
}
