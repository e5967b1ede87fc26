import { create } from 'zustand';
import { COINCIDE_SECONDS, rejectTimes } from '../../../core/annotation/boundary-edits.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { anyWithin, boundaryAt } from '../../../core/annotation/find.ts';
import { SAME_BOUNDARY_SECONDS, SAME_PROPOSAL_SECONDS } from '../../../core/annotation/proposals.ts';
import type { Span, Tier } from '../../../core/annotation/tier.ts';
import type { DoubtItem, ReviewItem } from '../../../core/corpus/review-item.ts';
import type { Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { fetchViewAhead } from '../../editor/ahead.ts';
import { accept, addAtSelection, remove } from '../../editor/boundaries.ts';
import { caughtUp, openRecording } from '../../editor/document.ts';
import { canEdit, edit, editDepth, travel } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { setPlacing } from '../../editor/pointer.ts';
import { select, setCursor } from '../../editor/selection.ts';
import { play, stop } from '../../editor/sound/player.ts';
import { selectedBoundary, selectedTier, useEditor } from '../../editor/store.ts';
import { around, setView } from '../../editor/view.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject } from '../../state/project.ts';
import { focusEditor } from '../../state/shell.ts';
import { confirmWords, denyWords, hasWordsInDoubt, openDoubt, retypeWords } from './verdicts.ts';

/** One recording, the hits of a search, or with neither the corpus. */
export interface ReviewScope {
  scope: number | null;
  query: Partial<Query> | null;
  /** Only this speaker's tiers. */
  speaker?: string;
}

interface Review extends ReviewScope {
  /** Null while no review is going on. */
  current: ReviewItem | null;
  waiting: readonly ReviewItem[];
  /** What was shown before, latest last. */
  trail: readonly { item: ReviewItem; depth: number }[];
  /** The window's depth of edits when the current item came up. */
  depth: number;
  skipped: readonly ReviewItem[];
}

const IDLE: Review = {
  scope: null,
  query: null,
  speaker: undefined,
  current: null,
  waiting: [],
  trail: [],
  depth: 0,
  skipped: [],
};
const PREPARE_AFTER_MS = 80;
const VIEW_REACH_SECONDS = 0.3;
const DOUBT_REACH_SECONDS = 0.8;
const LONGEST_DOUBT_SHOWN_SECONDS = 8;

export const useReview = create<Review>(() => IDLE);

useReview.subscribe(({ current }) => setPlacing(current !== null && current.kind !== 'doubt'));

export const isReviewing = (): boolean => useReview.getState().current !== null;
const placeOf = ({ kind, recording, time }: ReviewItem): string => `${kind === 'doubt'} ${recording} ${time}`;

export function currentDoubt(): DoubtItem | undefined {
  const { current } = useReview.getState();
  return current?.kind === 'doubt' ? current : undefined;
}

/** What is shown of an item. Of a doubt it is also what is played: its words among their neighbours. */
function viewOf(item: ReviewItem): Span {
  if (item.kind !== 'doubt') return around(item.time, VIEW_REACH_SECONDS);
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

export function stopReview(): void {
  stop();
  useReview.setState(IDLE);
}

async function refill(): Promise<void> {
  await allSaved();
  const { scope, query, speaker, skipped } = useReview.getState();
  const items = await json(
    projectRoutes.corpus.queue.$post({
      ...inProject(),
      json: { scope, query, speaker, skip: skipped.length, withDoubts: true },
    }),
  );
  const passed = new Set(skipped.map(placeOf));
  useReview.setState({ waiting: items.filter((item) => !passed.has(placeOf(item))) });
}

/** The tier in which the item still stands, if it does. Of tiers that share a boundary, the finest is shown. */
function tierInQuestion(item: ReviewItem): Tier | undefined {
  const { kind, tier: id, time } = item;
  const { tiers } = useEditor.getState().grid;
  if (item.kind === 'doubt') return openDoubt(item) && tiers.find((tier) => tier.id === id);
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
  if (next) await fetchViewAhead(next.recording, viewOf(next), next.tier);
}

function present(item: ReviewItem, tier: number, depth: number = editDepth()): void {
  useReview.setState({ current: item, depth });
  if (item.kind === 'doubt') select(item, tier);
  else setCursor(item.time, tier);
  setView(viewOf(item));
  focusEditor();
  if (!useEditor.getState().recording?.problem) attempt(() => playDoubt() ?? playAround('both'));
  setTimeout(() => prepareNext().catch(() => undefined), PREPARE_AFTER_MS);
}

/** While the next item is on its way, keys must not act on the last one. */
let isMoving = false;

async function showNext(): Promise<void> {
  for (let hasRefilled = false; ; ) {
    const [item, ...waiting] = useReview.getState().waiting;
    if (!item && hasRefilled) break;
    if (!item) {
      await refill();
      hasRefilled = true;
      continue;
    }
    useReview.setState({ waiting });
    await openRecording(item.recording, { view: viewOf(item) });
    // Just after a job, the queue may know of proposals that the editor has yet to read.
    if (!tierInQuestion(item)) await caughtUp();
    const tier = tierInQuestion(item);
    if (tier) return present(item, tier.id);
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

/** Does `verdict` to the item on show, and brings up the next, unless it gives false. */
function settle(verdict: (item: ReviewItem) => unknown): Promise<void> {
  return moving(async () => {
    const { current } = useReview.getState();
    if (!current || !canEdit()) return;
    const isHere = useEditor.getState().recording?.id === current.recording;
    if ((isHere && (await verdict(current)) === false) || !isReviewing()) return;
    useReview.setState(({ trail, depth }) => ({ trail: [...trail, { item: current, depth }] }));
    // A verdict on words changes which boundaries there are to ask about.
    if (current.kind === 'doubt')
      useReview.setState(({ waiting }) => ({ waiting: waiting.filter(({ kind }) => kind === 'doubt') }));
    await showNext();
  });
}

export function retypeCurrent(): Promise<void> {
  return settle((item) => item.kind === 'doubt' && retypeWords(item));
}

export function acceptCurrent(): Promise<void> {
  const doubt = currentDoubt();
  if (doubt) return settle(() => confirmWords(doubt));
  return settle(({ kind }) => {
    const { selection } = useEditor.getState();
    if (selectedBoundary() >= 0 || selection.start !== selection.end) accept();
    else if (kind === 'miss') addAtSelection();
  });
}

export function removeCurrent(): Promise<void> {
  const doubt = currentDoubt();
  if (doubt) return settle(() => hasWordsInDoubt(doubt) && denyWords(doubt));
  return settle(({ kind, time }) => {
    const tier = selectedTier();
    if (selectedBoundary() >= 0) remove();
    else if (tier && kind === 'miss') edit('Turn down candidate', rejectTimes(tier, [time]));
  });
}

export function skipCurrent(): Promise<void> {
  return settle((item) => useReview.setState(({ skipped }) => ({ skipped: [...skipped, item] })));
}

/** Shows the item before this one again. With `undoing`, the last edit is taken back, wherever it was made. */
export function goBack(undoing: boolean): Promise<void> {
  return moving(async () => {
    const { current, depth, trail, waiting, skipped } = useReview.getState();
    const last = trail.at(-1);
    if (undoing && (editDepth() > depth || !last)) return travel('undo');
    if (!current || !last) return;
    const earlier = last.item;
    useReview.setState({
      trail: trail.slice(0, -1),
      waiting: [current, ...waiting],
      skipped: skipped.filter((item) => item !== earlier),
    });
    await openRecording(earlier.recording);
    if (undoing && editDepth() > last.depth) await travel('undo');
    const { grid } = useEditor.getState();
    const tier = tierInQuestion(earlier) ?? grid.tiers.find(({ id }) => id === earlier.tier);
    const moved = tier?.marks.find((mark) => mark.proposedTime === earlier.time);
    present(earlier, tier?.id ?? earlier.tier, undoing ? last.depth : editDepth());
    if (moved && earlier.kind !== 'doubt') setCursor(moved.time);
  });
}
