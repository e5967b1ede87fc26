import { COINCIDE_SECONDS } from '../../../core/annotation/boundary-edits.ts';
import { isChecked } from '../../../core/annotation/checked.ts';
import { anyWithin, boundaryAt } from '../../../core/annotation/find.ts';
import { SAME_BOUNDARY_SECONDS, SAME_PROPOSAL_SECONDS } from '../../../core/annotation/proposals.ts';
import type { Grid, Span, Tier } from '../../../core/annotation/tier.ts';
import { type BoundaryItem, isDoubtful, type ReviewItem } from '../../../core/corpus/review-item.ts';
import { doubtfulNear, together } from '../../../core/corpus/together.ts';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { fetchViewAhead } from '../../editor/ahead.ts';
import { caughtUp, openRecording } from '../../editor/document.ts';
import { canEdit, editDepth, undoOrRedo } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { select, setCursor } from '../../editor/selection.ts';
import { play, stop } from '../../editor/sound/player.ts';
import { useEditor, usePlacing } from '../../editor/store.ts';
import { setView } from '../../editor/view.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { focusEditor } from '../../state/shell.ts';
import { acceptBoundary, acceptProposals, placeBoundary, removeBoundary } from './boundary-verdicts.ts';
import { currentDoubt, IDLE, isReviewing, type ReviewScope, sizeOf, useReview } from './store.ts';
import { confirmWords, denyWords, hasWordsInDoubt, openDoubt, retypeWords } from './verdicts.ts';

const PREPARE_AFTER_MS = 80;
const VIEW_REACH_SECONDS = 0.3;
const DOUBT_REACH_SECONDS = 0.8;
const LONGEST_DOUBT_SHOWN_SECONDS = 8;

useReview.subscribe(({ current }) =>
  usePlacing.setState({ place: current && current.kind !== 'doubt' ? placeBoundary : null }),
);

const placeOf = ({ kind, recording, time }: ReviewItem): string => `${kind === 'doubt'} ${recording} ${time}`;

/** What is shown of an item and its group. Of a doubt it is also what is played: its words among their neighbours. */
function viewOf(item: ReviewItem, group: readonly BoundaryItem[] = []): Span {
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

export function stopReview(): void {
  stop();
  useReview.setState(IDLE);
}

/** Counts the queue. Nothing waits for that, which in a large corpus takes a while. */
async function recount(): Promise<void> {
  const { scope, query, speaker, trail, skipped } = useReview.getState();
  const open = await json(
    projectRoutes.corpus['queue-size'].$post({ ...inProject(), json: { scope, query, speaker } }),
  );
  const settled = sizeOf(trail.map(({ item }) => item).filter((item) => !skipped.includes(item)));
  const now = useReview.getState();
  if (now.scope === scope && now.query === query && now.speaker === speaker)
    useReview.setState({ size: { all: open.all + settled.all, doubtful: open.doubtful + settled.doubtful } });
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
  attempt(recount);
  const passed = new Set(skipped.map(placeOf));
  useReview.setState({ waiting: items.filter((item) => !passed.has(placeOf(item))) });
}

/** The tier in which the item still stands, if it does. Of tiers that share a boundary, the finest is shown. */
function tierInQuestion(item: ReviewItem, { tiers }: Grid = useEditor.getState().grid): Tier | undefined {
  const { kind, tier: id, time } = item;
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

/** An item and those that lie together with it, doubtful ones with doubtful ones. A review of hits keeps to the edges of the hits. */
function groupOf(item: BoundaryItem, tier: Tier, grid: Grid = useEditor.getState().grid): BoundaryItem[] {
  const { waiting, query, skipped } = useReview.getState();
  const passed = new Set(skipped.map(placeOf));
  const others = [
    ...waiting.filter(
      (other): other is BoundaryItem => other.kind !== 'doubt' && isDoubtful(other) === isDoubtful(item),
    ),
    ...(query ? [] : doubtfulNear(grid, tier, item)),
  ].filter((other) => other.recording === item.recording && !passed.has(placeOf(other)) && tierInQuestion(other, grid));
  return together(grid, useProject.getState().settings, item, others);
}

/** Puts a new item's group at the head of the queue. */
function gather(item: BoundaryItem, tier: Tier): void {
  const group = groupOf(item, tier);
  const taken = new Set(group.map(placeOf));
  useReview.setState(({ waiting }) => ({
    group,
    waiting: [...group, ...waiting.filter((each) => !taken.has(placeOf(each)))],
  }));
}

/** Fetches the next group while the user listens to this one, so that it comes up at once. */
async function prepareNext(): Promise<void> {
  const { waiting, group } = useReview.getState();
  const next = waiting.find((item) => !group.some((each) => each === item));
  if (!next) return;
  const viewIn = (grid: Grid): Span => {
    if (next.kind === 'doubt') return viewOf(next);
    const tier = tierInQuestion(next, grid);
    return viewOf(next, tier && groupOf(next, tier, grid));
  };
  await fetchViewAhead(next.recording, viewIn, next.tier);
}

function present(item: ReviewItem, tier: number, depth: number = editDepth()): void {
  useReview.setState({ current: item, depth });
  if (item.kind === 'doubt') select(item, tier);
  else setCursor(item.time, tier);
  setView(viewOf(item, useReview.getState().group));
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
    const isGathered = item.kind === 'doubt' || useReview.getState().group.includes(item);
    const isHere = useEditor.getState().recording?.id === item.recording;
    await openRecording(item.recording, isHere ? {} : { view: viewOf(item) });
    // Just after a job, the queue may know of proposals that the editor has yet to read.
    if (!tierInQuestion(item)) await caughtUp();
    const tier = tierInQuestion(item);
    if (tier && isGathered) return present(item, tier.id);
    if (tier && item.kind !== 'doubt') gather(item, tier);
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
    useReview.setState(({ trail, group, depth }) => ({ trail: [...trail, { item: current, group, depth }] }));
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
  return settle((item) => (item.kind === 'doubt' ? confirmWords(item) : acceptBoundary(item)));
}

/** Accepts the proposals of the group from the current one on, as one step. */
export function acceptGroup(): Promise<void> {
  return settle((item) => {
    const { group } = useReview.getState();
    if (item.kind === 'doubt') return false;
    const later = group.filter(({ kind, time }) => kind === 'proposal' && time > item.time);
    acceptProposals(
      [item, ...later].flatMap((each) => {
        const tier = each.kind === 'proposal' && tierInQuestion(each);
        return tier ? [{ tier, time: each.time }] : [];
      }),
    );
    // They count as seen, so the count goes down by all of them.
    const seen = sizeOf(later);
    useReview.setState(({ size }) => ({
      size: size && { all: size.all - seen.all, doubtful: size.doubtful - seen.doubtful },
    }));
    return true;
  });
}

export function removeCurrent(): Promise<void> {
  return settle((item) => (item.kind === 'doubt' ? hasWordsInDoubt(item) && denyWords(item) : removeBoundary(item)));
}

export function skipCurrent(): Promise<void> {
  return settle((item) => useReview.setState(({ skipped }) => ({ skipped: [...skipped, item] })));
}

/** Shows the item before this one again. With `undoing`, the last edit is taken back, wherever it was made. */
export function goBack(undoing: boolean): Promise<void> {
  return moving(async () => {
    const { current, depth, trail, waiting, skipped } = useReview.getState();
    const last = trail.at(-1);
    if (undoing && (editDepth() > depth || !last)) return undoOrRedo('undo');
    if (!current || !last) return;
    const earlier = last.item;
    const later = earlier.kind === 'doubt' ? [] : last.group.filter(({ time }) => time > earlier.time);
    useReview.setState({
      trail: trail.slice(0, -1),
      group: last.group,
      waiting: [...new Set([...later, current, ...waiting])],
      skipped: skipped.filter((item) => item !== earlier),
    });
    await openRecording(earlier.recording);
    if (undoing && editDepth() > last.depth) await undoOrRedo('undo');
    const { grid } = useEditor.getState();
    const tier = tierInQuestion(earlier) ?? grid.tiers.find(({ id }) => id === earlier.tier);
    const moved = tier?.marks.find((mark) => mark.proposedTime === earlier.time);
    present(earlier, tier?.id ?? earlier.tier, undoing ? last.depth : editDepth());
    if (moved && earlier.kind !== 'doubt') setCursor(moved.time);
    if (undoing) attempt(() => allSaved().then(recount));
  });
}
