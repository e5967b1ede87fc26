import type { TierDoubt } from '../annotation/tier-doubt.ts';

export type ReviewItem = DoubtItem | BoundaryItem;

/** As much of an item as it takes to find it again. */
export type Place = Pick<ReviewItem, 'kind' | 'recording' | 'tier' | 'time'>;

/** A doubt about words, which comes before any boundary. Its time is its start, and its confidence 0. */
export interface DoubtItem extends Omit<BoundaryItem, 'kind'>, TierDoubt {
  kind: 'doubt';
}

/** A proposed boundary, or a candidate where one may be missing. */
export interface BoundaryItem {
  kind: 'proposal' | 'miss';
  recording: number;
  tier: number;
  time: number;
  /** That there is a boundary here. */
  confidence: number;
}

/** What tells one item of the queue from another. A boundary that several tiers share is one place. */
export function placeOf({ kind, recording, tier, time }: Place): string {
  return `${kind} ${recording} ${kind === 'proposal' ? '' : tier} ${time}`;
}

/** The chance that the annotation is wrong here if no one looks. */
export function riskOf({ kind, confidence }: BoundaryItem): number {
  return kind === 'proposal' ? 1 - confidence : confidence;
}

/** A proposal less sure than this is doubtful. */
export const DOUBTFUL_BELOW = 0.7;

/** A place where a boundary may be missing is always so, as is a doubt about words. */
export function isDoubtful({ kind, confidence }: ReviewItem): boolean {
  return kind !== 'proposal' || confidence < DOUBTFUL_BELOW;
}

/** How many places a review has to ask about. */
export interface QueueSize {
  all: number;
  doubtful: number;
}

/** The `limit` riskiest, with a boundary that several tiers share counted once. */
export function riskiest(doubts: readonly BoundaryItem[], limit: number): BoundaryItem[] {
  const seen = new Set<string>();
  const queue: BoundaryItem[] = [];
  for (const doubt of doubts.toSorted((a, b) => riskOf(b) - riskOf(a))) {
    if (queue.length === limit) break;
    const place = placeOf(doubt);
    if (!seen.has(place)) queue.push(doubt);
    seen.add(place);
  }
  return queue;
}
