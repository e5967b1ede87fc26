import { create } from 'zustand';
import type { Mark } from '../../../core/annotation/tier.ts';
import type { BoundaryItem, DoubtItem, QueueSize, ReviewItem } from '../../../core/corpus/review-item.ts';
import type { DoubtfulPlace } from '../../../core/corpus/review-place.ts';
import type { Query } from '../../../core/corpus/search.ts';

/** One recording, the hits of a search, or with neither the corpus. */
export interface ReviewScope {
  scope: number | null;
  query: Partial<Query> | null;
  /** Only this speaker's tiers. */
  speaker?: string;
}

/** An item as it is asked about. The review's keys act on this, wherever the cursor is. */
export interface Shown {
  item: ReviewItem;
  tier: number;
  /** The boundary as it was proposed, or the candidate where one may be missing. A doubt has none. */
  proposal?: Mark;
  /** Of a doubt: all that is asked about with it. */
  place?: DoubtfulPlace;
  /** Where a missing boundary is to be added. */
  time: number;
  /** The boundaries that lie together with it, in time order. They are asked about in one view. */
  group: readonly BoundaryItem[];
  /** The window's depth of edits when it came up. */
  depth: number;
}

export interface Review {
  /** Null while no review is going on. */
  of: ReviewScope | null;
  shown: Shown | null;
  /** What was shown before, latest last. */
  trail: readonly Shown[];
  skipped: readonly ReviewItem[];
  /** The head of the project's queue, as it was last read. */
  waiting: readonly ReviewItem[];
  /** The project's count of what is left, less what was skipped. Null until it has been counted. */
  left: QueueSize | null;
}

export const IDLE: Review = { of: null, shown: null, trail: [], skipped: [], waiting: [], left: null };

export const useReview = create<Review>(() => IDLE);

export const isReviewing = (): boolean => useReview.getState().shown !== null;

export function currentDoubt(): DoubtItem | undefined {
  const item = useReview.getState().shown?.item;
  return item?.kind === 'doubt' ? item : undefined;
}

export const currentPlace = (): DoubtfulPlace | undefined => useReview.getState().shown?.place;
