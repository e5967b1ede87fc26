// Going from utterance to utterance, and from recording to recording.
import type { Change } from '../../../core/annotation/change.ts';
import { isDraft } from '../../../core/annotation/drafts.ts';
import { pairFor } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { setUtteranceText, type TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { onLeavingRecording, openRecording } from '../../editor/document.ts';
import { edit, useUndoing } from '../../editor/edit.ts';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { lengthOf, middleOf, setView } from '../../editor/view.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { showLeft } from '../../state/panes.ts';
import { useProject } from '../../state/project.ts';
import { useShell } from '../../state/shell.ts';
import { listedRecordings } from '../recordings/listing.ts';
import { alignUtterance, warmUp } from './align-utterance.ts';
import { catchUp } from './catch-up.ts';
import { findUtterances } from './find-utterances.ts';
import { STEPS } from './steps.ts';
import {
  currentUtterance,
  FIELD_ID,
  focusField,
  isArriving,
  listedUtterances,
  useTranscribing,
  utteranceAt,
} from './store.ts';
import { confirm, finishTyping, giveBack, type } from './typing.ts';

const VIEW_MARGIN = { share: 0.1, leastSeconds: 0.3 };

const isInField = (): boolean => document.activeElement?.id === FIELD_ID;
const reached = (): TierUtterance | undefined => utteranceAt(useTranscribing.getState().place);

/** Makes an utterance the one at hand, shows it on its speaker's channel, and plays it. */
export function goTo({ tier, start, end }: TierUtterance, { isSilent = false } = {}): void {
  finishTyping();
  const span = { start, end };
  useTranscribing.setState({ place: { tier: tier.id, time: middleOf(span) }, reached: null });
  useShell.setState({ centre: 'editor' });
  useEditor.setState({ tier: tier.id, selection: span, isTyping: false });
  const margin = Math.max(VIEW_MARGIN.leastSeconds, VIEW_MARGIN.share * lengthOf(span));
  setView({ start: start - margin, end: end + margin });
  if (!isSilent) attempt(() => play(span));
}

/** Goes to the first utterance that has no text, or only a draft. In a recording with no tiers, the utterances are found first. */
async function goToFirst(): Promise<boolean> {
  const { recording, grid } = useEditor.getState();
  if (grid.tiers.length === 0) await findUtterances(false);
  const listed = listedUtterances();
  const first = listed.find((each) => !hasText(each.text) || isDraft(each)) ?? listed.at(0);
  if (!first || useEditor.getState().recording?.id !== recording?.id) return false;
  goTo(first);
  warmUp(first);
  catchUp();
  return true;
}

async function goToNextRecording(): Promise<boolean> {
  const listed = listedRecordings();
  const later = listed.slice(listed.findIndex(({ id }) => id === useEditor.getState().recording?.id) + 1);
  const next = later.find(({ status, problem }) => status !== 'done' && !problem);
  if (!next) {
    notify('That was the last utterance of the last recording.');
    return false;
  }
  await allSaved();
  return (await openRecording(next.id)) && goToFirst();
}

/** Goes to the utterance before or after the one that was reached, if this recording has one. */
function goToNeighbour(direction: -1 | 1): boolean {
  const [listed, current] = [listedUtterances(), reached()];
  const next = current && listed[listed.indexOf(current) + direction];
  if (next) goTo(next);
  return next !== undefined;
}

/** Gives the first text that was entered ahead to the utterance that was reached, unless it would replace one. */
function enterFirstAhead(): boolean {
  const [utterance, [text, ...ahead]] = [reached(), useTranscribing.getState().ahead ?? []];
  if (!utterance || text === undefined || (hasText(text) && hasText(utterance.text))) return false;
  useTranscribing.setState({ ahead });
  if (!hasText(text)) return true;
  edit(STEPS.type, setUtteranceText(utterance, text), { evenIfPaused: true });
  alignUtterance(reached() ?? utterance);
  return true;
}

/** Waits for `travel` to reach an utterance. What is typed and entered meanwhile goes to that one and those after it. */
async function arrive(travel: () => Promise<boolean>): Promise<void> {
  if (isArriving()) return;
  finishTyping();
  useTranscribing.setState({ ahead: [] });
  let hasArrived = false;
  try {
    hasArrived = await travel();
    while (hasArrived && enterFirstAhead()) hasArrived = goToNeighbour(1) || (await goToNextRecording());
  } finally {
    const [{ ahead, typed }, utterance] = [useTranscribing.getState(), reached()];
    useTranscribing.setState({ ahead: null, typed: null });
    if (!hasArrived || !utterance || hasText(utterance.text) || ahead?.length)
      giveBack([...(ahead ?? []), typed ?? '']);
    else if (typed !== null) type(typed);
  }
}

export function begin(): Promise<void> {
  return arrive(goToFirst);
}

export async function startTranscribing(): Promise<void> {
  showLeft('transcribe');
  const current = currentUtterance();
  if (current) {
    goTo(current);
    catchUp();
  } else await begin();
  focusField();
}

/** With `confirms`, the utterance that is left is said to be right as it stands. */
export async function step(direction: -1 | 1, confirms = false): Promise<void> {
  const { ahead, typed } = useTranscribing.getState();
  if (ahead) {
    if (direction > 0) useTranscribing.setState({ ahead: [...ahead, typed ?? ''], typed: null });
    return;
  }
  if (!currentUtterance()) return begin();
  if (confirms) confirm();
  else finishTyping();
  if (!goToNeighbour(direction) && direction > 0) await arrive(goToNextRecording);
}

/** The utterance whose text, words or phones are the first that some changes touch. */
function utteranceChangedBy(changes: readonly Change[]): TierUtterance | undefined {
  const { grid } = useEditor.getState();
  const [first] = changes.flatMap((change) =>
    change.kind === 'marks'
      ? [...change.add, ...change.remove]
          .filter(({ text }) => text !== '')
          .map(({ time }) => ({ tier: change.tier, time }))
      : [],
  );
  if (!first) return undefined;
  const owners = new Map(
    [...new Set(listedUtterances().map(({ tier }) => tier))].flatMap((tier) => {
      const { wordTier, phoneTier } = pairFor(grid, tier, useProject.getState().settings);
      return [tier, tierNamed(grid, wordTier), tierNamed(grid, phoneTier)].map((each) => [each?.id, tier.id] as const);
    }),
  );
  // A tier of words that the step had made is gone again, so only the time is left to go by.
  const owner = owners.get(first.tier);
  return listedUtterances().find(
    ({ tier, start, end }) => (owner ?? tier.id) === tier.id && start <= first.time && first.time < end,
  );
}

/** The utterance at hand stays so if a job gives it to another speaker. */
function followToOtherSpeaker(): void {
  const { place } = useTranscribing.getState();
  if (!place || utteranceAt(place)) return;
  const moved = listedUtterances().find(({ start, end }) => start <= place.time && place.time < end);
  if (moved) useTranscribing.setState({ place: { ...place, tier: moved.tier.id } });
}

/** Follows the user into a recording that they open, and to what they undo, until the function that it gives is called. */
export function followUser(): () => void {
  let latest: Promise<boolean>;
  const goToLatest = async (): Promise<boolean> => {
    const opened = latest;
    return ((await opened) && (await goToFirst())) || (latest !== opened && goToLatest());
  };
  const stops = [
    onLeavingRecording((opened) => {
      latest = opened;
      finishTyping();
      useTranscribing.setState({ place: null });
      if (isInField() && !useUndoing.getState().isUndoing) attempt(() => arrive(goToLatest));
    }),
    useEditor.subscribe(({ grid }, before) => grid !== before.grid && followToOtherSpeaker()),
    useUndoing.subscribe(({ isUndoing, changes }, before) => {
      if (isUndoing && !before.isUndoing && !isArriving()) useTranscribing.setState({ typed: null });
      const utterance = changes !== before.changes && isInField() && !isArriving() && utteranceChangedBy(changes);
      if (utterance && utterance !== currentUtterance()) goTo(utterance);
    }),
  ];
  return () => {
    for (const stop of stops) stop();
    finishTyping();
  };
}
