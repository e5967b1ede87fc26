import type { Tier } from '../../../core/annotation/tier.ts';
import { tierInQuestion } from '../../../core/corpus/review.ts';
import { placeOf, type ReviewItem } from '../../../core/corpus/review-item.ts';
import type { Side } from '../../../core/corpus/review-remedies.ts';
import { count } from '../../../core/count.ts';
import { caughtUp, openRecording } from '../../editor/document.ts';
import { canEdit, undoOrRedo } from '../../editor/edit.ts';
import { stop } from '../../editor/sound/player.ts';
import { type EditorState, useEditor, usePlacing } from '../../editor/store.ts';
import { attempt, notify } from '../../state/notices.ts';
import { editDepth } from '../../state/undo.ts';
import { acceptBoundary, acceptFromHere, judgedBoundary, placeBoundary, removeBoundary } from './boundary-verdicts.ts';
import { fillPause, giveSpeech } from './remedies.ts';
import { present, presentFirst, viewOf } from './showing.ts';
import { IDLE, isReviewing, type ReviewScope, type Shown, useReview } from './store.ts';
import { confirmWords, denyWords, retypeWords } from './verdicts.ts';
import { nameOtherSpeaker } from './voice-verdicts.ts';
import { askedIn, dropFromWaiting, groupOf, recount, refill, unskipped } from './waiting.ts';

export function stopReview(): void {
  stop();
  useReview.setState(IDLE);
}

/** The review's keys and clicks are the editor's again as soon as the user turns to another recording. */
function leaveReview(): void {
  const { of, skipped } = useReview.getState();
  if (!of) return;
  useReview.setState(IDLE);
  notify('The review has stopped, since another recording is open.', {
    action: { title: 'Resume it', run: () => startReview(of, skipped) },
  });
}

function hasLeftItem(): boolean {
  const { shown } = useReview.getState();
  return shown !== null && shown.item.recording !== useEditor.getState().recording?.id;
}

/** Only a review of the corpus passes over a recording that is done. The others were asked for it by name or by its hits. */
function isPassedOver({ recording }: EditorState = useEditor.getState()): boolean {
  const { of } = useReview.getState();
  return of?.scope === null && of.query === null && recording?.status === 'done';
}

/** Opens an item's recording and presents its group. It gives false if there was nothing left to ask there. */
async function visit(item: ReviewItem): Promise<boolean> {
  const { of } = useReview.getState();
  const isHere = useEditor.getState().recording?.id === item.recording;
  const isOpen = await openRecording(item.recording, isHere ? {} : { view: viewOf(item) });
  // Just after a job, the queue may know of proposals that the editor has yet to read.
  if (isOpen && !tierInQuestion(useEditor.getState().grid, item)) await caughtUp();
  const { grid, recording } = useEditor.getState();
  if (useReview.getState().of !== of) return false;
  if (!isOpen || recording?.id !== item.recording) {
    leaveReview();
    return false;
  }
  const tier = tierInQuestion(grid, item);
  if (!tier || isPassedOver()) return false;
  if (item.kind === 'doubt') return presentFirst([item], []);
  const group = groupOf(grid, tier, item);
  return presentFirst(group, group);
}

async function showNext(): Promise<void> {
  const { of } = useReview.getState();
  for (let hasRefilled = false; useReview.getState().of === of; ) {
    const item = useReview.getState().waiting.find(unskipped());
    if (!item && hasRefilled) return finish();
    if (item && (await visit(item))) return;
    if (item) dropFromWaiting(item);
    else await refill();
    hasRefilled ||= !item;
  }
}

function finish(): void {
  const { trail, skipped } = useReview.getState();
  stopReview();
  if (skipped.length > 0) notify(`The review is finished. You skipped ${count(skipped.length, 'place')}.`);
  else notify(trail.length > 0 ? 'The review is finished.' : 'There are no proposals to review here.');
}

/** While the next item is on its way, keys and clicks must not act on the last one. */
let isMoving = false;

async function moving(work: () => Promise<void>): Promise<void> {
  if (isMoving) return;
  isMoving = true;
  await work().finally(() => {
    isMoving = false;
    if (hasLeftItem()) leaveReview();
  });
}

export function startReview(of: ReviewScope, skipped: readonly ReviewItem[] = []): Promise<void> {
  return moving(() => {
    useReview.setState({ ...IDLE, of, skipped });
    return showNext();
  });
}

/** Does something to the boundary on show that leaves it there. */
export function adjust(change: () => unknown): unknown {
  return isMoving ? undefined : change();
}

/** Does `verdict` to the item on show, and brings up the next, unless it gives false. */
function settle(verdict: (shown: Shown) => unknown): Promise<void> {
  return moving(async () => {
    const { shown } = useReview.getState();
    if (!shown || !canEdit() || (await verdict(shown)) === false || !isReviewing() || hasLeftItem()) return;
    const { item, group } = shown;
    useReview.setState(({ trail }) => ({ trail: [...trail, shown] }));
    dropFromWaiting(item);
    recount();
    // A verdict on words changes which boundaries there are to ask about.
    if (item.kind === 'doubt') await refill();
    const later = group.filter(({ time }) => time > item.time);
    if (!presentFirst(later, group)) await showNext();
  });
}

/** Goes on from the head of the project's queue, after a change that has settled many items at once. */
export function startOver(): Promise<void> {
  return moving(async () => {
    const { shown } = useReview.getState();
    if (!shown) return;
    useReview.setState(({ trail }) => ({ trail: [...trail, shown], waiting: [] }));
    await showNext();
  });
}

export function retypeCurrent(): Promise<void> {
  return settle(retypeWords);
}

export function nameOtherInCurrent(other?: Tier): Promise<void> {
  return settle(({ item }) => item.kind === 'doubt' && nameOtherSpeaker(item, other));
}

export function acceptCurrent(): Promise<void> {
  return settle((shown) => (shown.place ? confirmWords(shown) : acceptBoundary(shown)));
}

export function acceptGroup(): Promise<void> {
  return settle((shown) => shown.item.kind !== 'doubt' && acceptFromHere(shown));
}

export function removeCurrent(): Promise<void> {
  return settle((shown) => (shown.place ? denyWords(shown) : removeBoundary(shown)));
}

export function fillCurrent(index: number): Promise<void> {
  return settle((shown) => fillPause(shown, index));
}

export function giveCurrent(side: Side): Promise<void> {
  return settle((shown) => giveSpeech(shown, side));
}

export function skipCurrent(): Promise<void> {
  return settle((shown) => useReview.setState(({ skipped }) => ({ skipped: [...skipped, ...askedIn(shown)] })));
}

/** Shows the item before this one again. With `undoing`, the last edit is taken back, wherever it was made. */
export function goBack(undoing: boolean): Promise<void> {
  return moving(async () => {
    const { shown, trail, waiting, skipped } = useReview.getState();
    const last = trail.at(-1);
    if (!shown) return;
    if (undoing && (editDepth() > shown.depth || !last)) return undoOrRedo('undo').then(recount);
    if (!last) return;
    if (!(await openRecording(last.item.recording))) return leaveReview();
    useReview.setState({
      trail: trail.slice(0, -1),
      waiting: [shown.item, ...waiting],
      skipped: skipped.filter((item) => !askedIn(last).map(placeOf).includes(placeOf(item))),
    });
    if (undoing && editDepth() > last.depth) await undoOrRedo('undo');
    if (!isReviewing()) return;
    present({ ...last, depth: undoing ? last.depth : editDepth() });
    recount();
  });
}

const PLACING = {
  place: (time: number): unknown => adjust(() => placeBoundary(time)),
  judgedTime: (): number | undefined => judgedBoundary()?.time,
};

useReview.subscribe(({ shown }) => usePlacing.setState({ placing: shown?.proposal ? PLACING : null }));

useEditor.subscribe((now, before) => {
  if (isMoving || !isReviewing()) return;
  if (hasLeftItem()) leaveReview();
  else if (isPassedOver(now) && !isPassedOver(before)) attempt(startOver);
});
