// The queue and its length are the project's. The window only reads them again whenever the project has changed.
import type { Grid, Tier } from '../../../core/annotation/tier.ts';
import type { TierDoubt } from '../../../core/annotation/tier-doubt.ts';
import { tierInQuestion } from '../../../core/corpus/review.ts';
import {
  type BoundaryItem,
  type DoubtItem,
  isDoubtful,
  placeOf,
  type ReviewItem,
} from '../../../core/corpus/review-item.ts';
import { type DoubtfulPlace, placeAround } from '../../../core/corpus/review-place.ts';
import { doubtfulNear, together } from '../../../core/corpus/together.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { sync } from '../../state/sync.ts';
import { type Review, type ReviewScope, type Shown, useReview } from './store.ts';

/** Reads one at a time, so that quick verdicts cannot pile requests up. Each call is answered by a reading begun after it. */
function reader(read: (of: ReviewScope, skipped: ReviewItem[]) => Promise<Partial<Review>>): () => Promise<void> {
  let last: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  const readNow = async (): Promise<void> => {
    next = undefined;
    const { of, skipped } = useReview.getState();
    const answer = of && (await read(of, [...skipped]));
    if (answer && useReview.getState().of === of) useReview.setState(answer);
  };
  return (): Promise<void> => {
    next ??= last.then(readNow);
    last = next.catch(() => undefined);
    return next;
  };
}

const readWaiting = reader(async (of, skipped) => ({
  waiting: await json(
    projectRoutes.corpus.queue.$post({ ...inProject(), json: { ...of, skip: skipped.length, withDoubts: true } }),
  ),
}));

const readLeft = reader(async (of, skipped) => ({
  left: await json(projectRoutes.corpus['queue-size'].$post({ ...inProject(), json: { ...of, skipped } })),
}));

/** A reading that no one waits for fails only with the connection, which the window shows anyway. */
const ignore = (): void => undefined;

/** Nothing waits for the count, which in a large corpus takes a while. */
export function recount(): void {
  allSaved().then(readLeft).catch(ignore);
}

export async function refill(): Promise<void> {
  await allSaved();
  await readWaiting();
  // The queue may hold what another window or a job has only just made.
  await sync();
  recount();
}

useProject.subscribe(({ revision }, before) => {
  if (revision !== before.revision) readWaiting().then(readLeft).catch(ignore);
});

/** Tells whether the user has not skipped an item. */
export function unskipped(): (item: ReviewItem) => boolean {
  const skipped = new Set(useReview.getState().skipped.map(placeOf));
  return (item: ReviewItem): boolean => !skipped.has(placeOf(item));
}

const asItem = (like: ReviewItem, doubt: TierDoubt): DoubtItem => ({
  ...like,
  ...doubt,
  kind: 'doubt',
  time: doubt.start,
});

/** A doubt with those that touch it, unless they were skipped. */
export function placeOfDoubt(tier: Tier, item: DoubtItem): DoubtfulPlace {
  const isUnskipped = unskipped();
  return placeAround(tier, item, (other) => isUnskipped(asItem(item, other)));
}

/** The items of the queue that one answer settles. */
export function askedIn({ item, place }: Shown): ReviewItem[] {
  return place ? place.doubts.map((doubt) => asItem(item, doubt)) : [item];
}

export function dropFromWaiting(item: ReviewItem): void {
  useReview.setState(({ waiting }) => ({ waiting: waiting.filter((other) => placeOf(other) !== placeOf(item)) }));
}

/** An item and those that lie together with it, doubtful ones with doubtful ones. A review of hits keeps to the edges of the hits. */
export function groupOf(grid: Grid, tier: Tier, item: BoundaryItem): BoundaryItem[] {
  const { waiting, of } = useReview.getState();
  const others = [
    ...waiting.filter(
      (other): other is BoundaryItem => other.kind !== 'doubt' && isDoubtful(other) === isDoubtful(item),
    ),
    ...(of?.query ? [] : doubtfulNear(grid, tier, item)),
  ]
    .filter(unskipped())
    .filter((other) => other.recording === item.recording && tierInQuestion(grid, other));
  return together(grid, useProject.getState().settings, item, others);
}
