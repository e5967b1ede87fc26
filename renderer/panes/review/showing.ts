import { COINCIDE_SECONDS } from '../../../core/annotation/boundary-edits.ts';
import { boundaryAt } from '../../../core/annotation/find.ts';
import { type Grid, newMark, type Span, type Tier } from '../../../core/annotation/tier.ts';
import { tierInQuestion } from '../../../core/corpus/review.ts';
import { type BoundaryItem, placeOf, type ReviewItem } from '../../../core/corpus/review-item.ts';
import { fetchViewAhead } from '../../editor/ahead.ts';
import { playAround } from '../../editor/listen.ts';
import { select, setCursor } from '../../editor/selection.ts';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { setView } from '../../editor/view.ts';
import { attempt } from '../../state/notices.ts';
import { focusEditor } from '../../state/shell.ts';
import { editDepth } from '../../state/undo.ts';
import { judgedBoundary } from './boundary-verdicts.ts';
import { currentPlace, type Shown, useReview } from './store.ts';
import { askedIn, groupOf, placeOfDoubt, unskipped } from './waiting.ts';

const PREPARE_AFTER_MS = 80;
const VIEW_REACH_SECONDS = 0.3;
const DOUBT_REACH_SECONDS = 0.8;
const LONGEST_DOUBT_SHOWN_SECONDS = 8;

/** What is shown and played of a doubtful place: its words among their neighbours. */
function viewOfPlace({ start, end }: Span): Span {
  return {
    start: start - DOUBT_REACH_SECONDS,
    end: Math.min(end, start + LONGEST_DOUBT_SHOWN_SECONDS) + DOUBT_REACH_SECONDS,
  };
}

/** What is shown of an item and its group. */
export function viewOf(item: ReviewItem, group: readonly BoundaryItem[] = []): Span {
  if (item.kind === 'doubt') return viewOfPlace(item);
  const [first, last] = [group.at(0) ?? item, group.at(-1) ?? item];
  return { start: first.time - VIEW_REACH_SECONDS, end: last.time + VIEW_REACH_SECONDS };
}

export function playDoubt(): Promise<void> | undefined {
  const place = currentPlace();
  const { grid } = useEditor.getState();
  if (!place) return undefined;
  const { start, end } = viewOfPlace(place);
  return play({ start: Math.max(grid.start, start), end: Math.min(grid.end, end) });
}

/** Fetches the next group while the user listens to this one, so that it comes up at once. */
async function prepareNext(shown: Shown): Promise<void> {
  const here = new Set([...askedIn(shown), ...shown.group].map(placeOf));
  const next = useReview
    .getState()
    .waiting.filter(unskipped())
    .find((other) => !here.has(placeOf(other)));
  if (!next) return;
  const viewIn = (grid: Grid): Span => {
    const tier = tierInQuestion(grid, next);
    if (next.kind === 'doubt') return viewOfPlace(tier ? placeOfDoubt(tier, next) : next);
    return viewOf(next, tier && groupOf(grid, tier, next));
  };
  await fetchViewAhead(next.recording, viewIn, next.tier);
}

/** Selects an item of the open recording, and plays it. */
export function present(shown: Shown): void {
  const { item, tier, group, place } = shown;
  useReview.setState({ shown });
  if (place) select(place, tier);
  else setCursor(judgedBoundary()?.time ?? shown.time, tier);
  setView(place ? viewOfPlace(place) : viewOf(item, group));
  focusEditor();
  if (!useEditor.getState().recording?.problem) attempt(() => playDoubt() ?? playAround('both'));
  setTimeout(() => prepareNext(shown).catch(() => undefined), PREPARE_AFTER_MS);
}

function proposalOf({ kind, time, confidence }: ReviewItem, tier: Tier): Shown['proposal'] {
  if (kind === 'doubt') return undefined;
  return kind === 'miss'
    ? newMark(time, 'proposed', { confidence, proposedTime: time })
    : boundaryAt(tier, time, COINCIDE_SECONDS);
}

/** Presents the first of the items that is still to be settled in the open recording, and tells whether one was. */
export function presentFirst(items: readonly ReviewItem[], group: readonly BoundaryItem[]): boolean {
  for (const item of items.filter(unskipped())) {
    const tier = tierInQuestion(useEditor.getState().grid, item);
    if (!tier) continue;
    const place = item.kind === 'doubt' ? placeOfDoubt(tier, item) : undefined;
    present({
      item,
      place,
      tier: tier.id,
      proposal: proposalOf(item, tier),
      time: item.time,
      group,
      depth: editDepth(),
    });
    return true;
  }
  return false;
}
