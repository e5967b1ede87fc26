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
import { currentDoubt, type Shown, useReview } from './store.ts';
import { groupOf, unskipped } from './waiting.ts';

const PREPARE_AFTER_MS = 80;
const VIEW_REACH_SECONDS = 0.3;
const DOUBT_REACH_SECONDS = 0.8;
const LONGEST_DOUBT_SHOWN_SECONDS = 8;

/** What is shown of an item and its group. Of a doubt it is also what is played: its words among their neighbours. */
export function viewOf(item: ReviewItem, group: readonly BoundaryItem[] = []): Span {
  if (item.kind !== 'doubt') {
    const [first, last] = [group.at(0) ?? item, group.at(-1) ?? item];
    return { start: first.time - VIEW_REACH_SECONDS, end: last.time + VIEW_REACH_SECONDS };
  }
  const end = Math.min(item.end, item.start + LONGEST_DOUBT_SHOWN_SECONDS);
  return { start: item.start - DOUBT_REACH_SECONDS, end: end + DOUBT_REACH_SECONDS };
}

export function playDoubt(): Promise<void> | undefined {
  const item = currentDoubt();
  const { grid } = useEditor.getState();
  if (!item) return undefined;
  const { start, end } = viewOf(item);
  return play({ start: Math.max(grid.start, start), end: Math.min(grid.end, end) });
}

/** Fetches the next group while the user listens to this one, so that it comes up at once. */
async function prepareNext({ item, group }: Shown): Promise<void> {
  const here = new Set([item, ...group].map(placeOf));
  const next = useReview
    .getState()
    .waiting.filter(unskipped())
    .find((other) => !here.has(placeOf(other)));
  if (!next) return;
  const viewIn = (grid: Grid): Span => {
    if (next.kind === 'doubt') return viewOf(next);
    const tier = tierInQuestion(grid, next);
    return viewOf(next, tier && groupOf(grid, tier, next));
  };
  await fetchViewAhead(next.recording, viewIn, next.tier);
}

/** Selects an item of the open recording, and plays it. */
export function present(shown: Shown): void {
  const { item, tier, group } = shown;
  useReview.setState({ shown });
  if (item.kind === 'doubt') select(item, tier);
  else setCursor(judgedBoundary()?.time ?? shown.time, tier);
  setView(viewOf(item, group));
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
    present({ item, tier: tier.id, proposal: proposalOf(item, tier), time: item.time, group, depth: editDepth() });
    return true;
  }
  return false;
}
