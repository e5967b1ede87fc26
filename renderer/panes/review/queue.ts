import { create } from 'zustand';
import { COINCIDE_SECONDS, rejectTimes } from '../../../core/annotation/boundary-edits.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { anyWithin, boundaryAt } from '../../../core/annotation/find.ts';
import { SAME_BOUNDARY_SECONDS, SAME_PROPOSAL_SECONDS } from '../../../core/annotation/proposals.ts';
import type { Tier } from '../../../core/annotation/tier.ts';
import type { Doubt } from '../../../core/corpus/doubt.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { fetchViewAhead } from '../../editor/ahead.ts';
import { accept, addAtSelection, remove } from '../../editor/boundaries.ts';
import { openRecording } from '../../editor/document.ts';
import { canEdit, edit, editDepth, travel } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { setPlacing } from '../../editor/pointer.ts';
import { setCursor } from '../../editor/selection.ts';
import { stop } from '../../editor/sound/player.ts';
import { selectedBoundary, selectedTier, useEditor } from '../../editor/store.ts';
import { around, setView } from '../../editor/view.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject } from '../../state/project.ts';
import { focusEditor } from '../../state/shell.ts';

/** One recording, the hits of a search, or with neither the corpus. */
export interface ReviewScope {
  scope: number | null;
  query: Query | null;
}

interface Review extends ReviewScope {
  /** Null while no review is going on. */
  current: Doubt | null;
  waiting: readonly Doubt[];
  /** What was shown before, latest last. */
  trail: readonly { doubt: Doubt; depth: number }[];
  /** The window's depth of edits when the current item came up. */
  depth: number;
  skipped: readonly Doubt[];
}

const IDLE: Review = { scope: null, query: null, current: null, waiting: [], trail: [], depth: 0, skipped: [] };
const PREPARE_AFTER_MS = 80;
const VIEW_REACH_SECONDS = 0.3;

export const useReview = create<Review>(() => IDLE);

useReview.subscribe(({ current }) => setPlacing(current !== null));

export const isReviewing = (): boolean => useReview.getState().current !== null;
const placeOf = ({ recording, time }: Doubt): string => `${recording} ${time}`;

export function stopReview(): void {
  stop();
  useReview.setState(IDLE);
}

async function refill(): Promise<void> {
  await allSaved();
  const { scope, query, skipped } = useReview.getState();
  const doubts = await json(
    projectRoutes.corpus.queue.$post({ ...inProject(), json: { scope, query, skip: skipped.length } }),
  );
  const passed = new Set(skipped.map(placeOf));
  useReview.setState({ waiting: doubts.filter((doubt) => !passed.has(placeOf(doubt))) });
}

/** The tier in which the doubt still stands, if it does. Of tiers that share a boundary, the finest is shown. */
function tierInDoubt({ kind, tier: id, time }: Doubt): Tier | undefined {
  const { tiers } = useEditor.getState().grid;
  if (kind === 'proposal') {
    const sharing = tiers.filter((tier) => {
      const mark = boundaryAt(tier, time, COINCIDE_SECONDS);
      return mark && !isChecked(mark);
    });
    return sharing.sort((a, b) => b.marks.length - a.marks.length)[0];
  }
  return tiers.find(
    (tier) =>
      tier.id === id &&
      !boundaryAt(tier, time, SAME_BOUNDARY_SECONDS) &&
      !anyWithin(tier.rejected, time, SAME_PROPOSAL_SECONDS),
  );
}

/** Fetches the next item while the user listens to this one, so that it comes up at once. */
async function prepareNext(): Promise<void> {
  const [next] = useReview.getState().waiting;
  if (next) await fetchViewAhead(next.recording, around(next.time, VIEW_REACH_SECONDS));
}

function present(doubt: Doubt, tier: number, depth: number = editDepth()): void {
  useReview.setState({ current: doubt, depth });
  setCursor(doubt.time, tier);
  setView(around(doubt.time, VIEW_REACH_SECONDS));
  focusEditor();
  if (!useEditor.getState().recording?.problem) attempt(() => playAround('both'));
  setTimeout(() => prepareNext().catch(() => undefined), PREPARE_AFTER_MS);
}

/** While the next item is on its way, keys must not act on the last one. */
let isMoving = false;

async function showNext(): Promise<void> {
  for (let hasRefilled = false; ; ) {
    const [doubt, ...waiting] = useReview.getState().waiting;
    if (!doubt && hasRefilled) break;
    if (!doubt) {
      await refill();
      hasRefilled = true;
      continue;
    }
    useReview.setState({ waiting });
    await openRecording(doubt.recording, { view: around(doubt.time, VIEW_REACH_SECONDS) });
    const tier = tierInDoubt(doubt);
    if (tier) return present(doubt, tier.id);
  }
  const { trail } = useReview.getState();
  stopReview();
  notify(
    trail.length > 0
      ? `The review is finished: you looked at ${count(trail.length, 'place')}.`
      : 'There are no proposals to review here.',
  );
}

async function moving(work: () => Promise<void>): Promise<void> {
  if (isMoving) return;
  isMoving = true;
  await work().finally(() => {
    isMoving = false;
  });
}

export function startReview(scope: ReviewScope): Promise<void> {
  useReview.setState({ ...IDLE, ...scope });
  return moving(showNext);
}

/** Does `verdict` to the item on show, and brings up the next. */
function settle(verdict: (doubt: Doubt) => void): Promise<void> {
  return moving(async () => {
    const { current } = useReview.getState();
    if (!current || !canEdit()) return;
    if (useEditor.getState().recording?.id === current.recording) verdict(current);
    useReview.setState(({ trail, depth }) => ({ trail: [...trail, { doubt: current, depth }] }));
    await showNext();
  });
}

export function acceptCurrent(): Promise<void> {
  return settle(({ kind }) => {
    const { selection } = useEditor.getState();
    if (selectedBoundary() >= 0 || selection.start !== selection.end) accept();
    else if (kind === 'miss') addAtSelection();
  });
}

export function removeCurrent(): Promise<void> {
  return settle(({ kind, time }) => {
    const tier = selectedTier();
    if (selectedBoundary() >= 0) remove();
    else if (tier && kind === 'miss') edit('Turn down candidate', rejectTimes(tier, [time]));
  });
}

export function skipCurrent(): Promise<void> {
  return settle((doubt) => useReview.setState(({ skipped }) => ({ skipped: [...skipped, doubt] })));
}

/** Shows the item before this one again. With `undoing`, the last edit is taken back, wherever it was made. */
export function goBack(undoing: boolean): Promise<void> {
  return moving(async () => {
    const { current, depth, trail, waiting, skipped } = useReview.getState();
    const last = trail.at(-1);
    if (undoing && (editDepth() > depth || !last)) return travel('undo');
    if (!current || !last) return;
    const earlier = last.doubt;
    useReview.setState({
      trail: trail.slice(0, -1),
      waiting: [current, ...waiting],
      skipped: skipped.filter((doubt) => doubt !== earlier),
    });
    await openRecording(earlier.recording);
    if (undoing && editDepth() > last.depth) await travel('undo');
    const { grid } = useEditor.getState();
    const tier = tierInDoubt(earlier) ?? grid.tiers.find(({ id }) => id === earlier.tier);
    const moved = tier?.marks.find((mark) => mark.proposedTime === earlier.time);
    present(earlier, tier?.id ?? earlier.tier, undoing ? last.depth : editDepth());
    if (moved) setCursor(moved.time);
  });
}
