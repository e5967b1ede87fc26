import { create } from 'zustand';
import {
  type BoundaryItem,
  type DoubtItem,
  isDoubtful,
  type QueueSize,
  type ReviewItem,
} from '../../../core/corpus/review-item.ts';
import type { Query } from '../../../core/corpus/search.ts';

/** One recording, the hits of a search, or with neither the corpus. */
export interface ReviewScope {
  scope: number | null;
  query: Partial<Query> | null;
  /** Only this speaker's tiers. */
  speaker?: string;
}

export interface Review extends ReviewScope {
  /** Null while no review is going on. */
  current: ReviewItem | null;
  /** The boundaries that lie together with the current one, in time order. They are asked about in one view. */
  group: readonly BoundaryItem[];
  waiting: readonly ReviewItem[];
  /** What was shown before, latest last. */
  trail: readonly { item: ReviewItem; group: readonly BoundaryItem[]; depth: number }[];
  /** The window's depth of edits when the current item came up. */
  depth: number;
  skipped: readonly ReviewItem[];
  /** How much there was to review, with all that the trail holds. Null until it has been counted. */
  size: QueueSize | null;
}

export const IDLE: Review = {
  scope: null,
  query: null,
  speaker: undefined,
  current: null,
  group: [],
  waiting: [],
  trail: [],
  depth: 0,
  skipped: [],
  size: null,
};

export const useReview = create<Review>(() => IDLE);

export const isReviewing = (): boolean => useReview.getState().current !== null;

export function currentDoubt(): DoubtItem | undefined {
  const { current } = useReview.getState();
  return current?.kind === 'doubt' ? current : undefined;
}

export function sizeOf(items: readonly ReviewItem[]): QueueSize {
  return { all: items.length, doubtful: items.filter(isDoubtful).length };
}

/** What is left, with the item on show. */
export function leftToReview({ size, trail, current }: Review): QueueSize | undefined {
  if (!size || !current) return undefined;
  const seen = sizeOf(trail.map(({ item }) => item));
  const doubtful = Math.max(Number(isDoubtful(current)), size.doubtful - seen.doubtful);
  return { all: Math.max(1, doubtful, size.all - seen.all), doubtful };
}
