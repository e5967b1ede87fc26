import { DEFAULT_TOLERANCE_MS } from '../options.ts';

export const DEFAULT_TOLERANCE_SECONDS: number = DEFAULT_TOLERANCE_MS / 1000;

/** Times exactly one tolerance apart must match, though their difference is rounded. */
export const SLACK_SECONDS = 1e-9;

/** How many boundaries on each side are considered as the closest, which keeps the cost linear. */
const NEIGHBOURS = 4;

export interface MatchCounts {
  reference: number;
  proposed: number;
  hits: number;
}

/** Shares from 0 to 1. */
export interface StrictScores extends MatchCounts {
  precision: number;
  recall: number;
  f1: number;
  rValue: number;
}

/** Pairs of indices, reference then proposed, matched one to one from left to right. Both lists must rise. */
export function matchBoundaries(
  reference: readonly number[],
  proposed: readonly number[],
  toleranceSeconds: number = DEFAULT_TOLERANCE_SECONDS,
): [number, number][] {
  const pairs: [number, number][] = [];
  for (let r = 0, p = 0; r < reference.length && p < proposed.length; ) {
    if (Math.abs(proposed[p] - reference[r]) <= toleranceSeconds + SLACK_SECONDS) pairs.push([r++, p++]);
    else if (proposed[p] < reference[r]) p++;
    else r++;
  }
  return pairs;
}

export function countMatches(
  reference: readonly number[],
  proposed: readonly number[],
  toleranceSeconds?: number,
): MatchCounts {
  const hits = matchBoundaries(reference, proposed, toleranceSeconds).length;
  return { reference: reference.length, proposed: proposed.length, hits };
}

export function share(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}

/** Pools the counts of the files. The R-value is that of Räsänen, Laine and Altosaar (2009). */
export function strictScores(files: readonly MatchCounts[]): StrictScores {
  const total = (key: keyof MatchCounts): number => files.reduce((sum, file) => sum + file[key], 0);
  const [reference, proposed, hits] = [total('reference'), total('proposed'), total('hits')];
  const recall = share(hits, reference);
  const overSegmentation = share(proposed, reference) - 1;
  const r1 = Math.hypot(1 - recall, overSegmentation);
  const r2 = (recall - 1 - overSegmentation) / Math.SQRT2;
  return {
    reference,
    proposed,
    hits,
    precision: share(hits, proposed),
    recall,
    f1: share(2 * hits, reference + proposed),
    rValue: 1 - (r1 + Math.abs(r2)) / 2,
  };
}

/**
 * Pairs of indices, one to one, with the closest pairs taken first. It says better than strict matching how far off
 * a boundary is, since that takes the first boundary in reach.
 */
export function closestPairs(
  reference: readonly number[],
  proposed: readonly number[],
  reachSeconds: number,
): [number, number][] {
  const reach = reachSeconds + SLACK_SECONDS;
  const near: [number, number][] = [];
  let next = 0;
  reference.forEach((time, r) => {
    while (proposed[next] < time) next++;
    for (let p = next - NEIGHBOURS; p < next + NEIGHBOURS; p++)
      if (Math.abs(proposed[p] - time) <= reach) near.push([r, p]);
  });
  const distance = ([r, p]: [number, number]): number => Math.abs(proposed[p] - reference[r]);
  const [usedReference, usedProposed] = [new Set<number>(), new Set<number>()];
  const pairs = near
    .sort((a, b) => distance(a) - distance(b))
    .filter(([r, p]) => !usedReference.has(r) && !usedProposed.has(p) && usedReference.add(r) && usedProposed.add(p));
  return pairs.sort((a, b) => a[0] - b[0]);
}
