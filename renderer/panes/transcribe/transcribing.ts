import { create } from 'zustand';
import type { Grid } from '../../../core/annotation/tier.ts';
import { setUtteranceText, type TierUtterance, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { openRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { lengthOf, middleOf, setView } from '../../editor/view.ts';
import { attempt, notify } from '../../state/notices.ts';
import { allSaved, holdDraft, releaseDraft } from '../../state/outbox.ts';
import { showLeft } from '../../state/panes.ts';
import { useProject } from '../../state/project.ts';
import { useShell } from '../../state/shell.ts';
import { listedRecordings } from '../recordings/listing.ts';
import { alignUtterance, warmUp } from './align-utterance.ts';
import { findUtterances } from './find-utterances.ts';

export const FIELD_ID = 'utterance-text';
const SAVE_AFTER_MS = 700;
const VIEW_MARGIN = { share: 0.1, leastSeconds: 0.3 };

interface Transcribing {
  /** The utterance at hand, by its tier and a time within it, so that its edges can be moved. */
  place: { tier: number; time: number } | null;
  /** What has been typed for it since it was last aligned. */
  typed: string | null;
}

export const useTranscribing = create<Transcribing>(() => ({ place: null, typed: null }));

const listings = new WeakMap<Grid, TierUtterance[]>();

export function listedUtterances(grid: Grid = useEditor.getState().grid): TierUtterance[] {
  const listed = listings.get(grid) ?? utterancesOf(grid, useProject.getState().settings);
  listings.set(grid, listed);
  return listed;
}

export function utteranceAt(place: Transcribing['place'], grid?: Grid): TierUtterance | undefined {
  return place
    ? listedUtterances(grid).find(
        ({ tier, start, end }) => tier.id === place.tier && start <= place.time && place.time < end,
      )
    : undefined;
}

export function currentUtterance(): TierUtterance | undefined {
  return utteranceAt(useTranscribing.getState().place);
}

let saving: ReturnType<typeof setTimeout> | undefined;

function saveTyping(): void {
  clearTimeout(saving);
  const [utterance, { typed }] = [currentUtterance(), useTranscribing.getState()];
  if (utterance && typed !== null)
    edit('Type the utterance', setUtteranceText(utterance, typed), { evenIfPaused: true });
  releaseDraft(saveTyping);
}

export function type(typed: string): void {
  useTranscribing.setState({ typed });
  holdDraft(saveTyping);
  clearTimeout(saving);
  saving = setTimeout(saveTyping, SAVE_AFTER_MS);
}

/** Saves what was typed, and aligns it. With `always`, a text that has not changed is aligned too. */
export function finishTyping(always = false): void {
  saveTyping();
  const [utterance, { typed }] = [currentUtterance(), useTranscribing.getState()];
  if (!utterance) return;
  useTranscribing.setState({ typed: null });
  if (typed !== null || (always && hasText(utterance.text))) alignUtterance(utterance);
}

export function focusField(): void {
  document.getElementById(FIELD_ID)?.focus();
}

/** Makes an utterance the one at hand, shows it on its speaker's channel, and plays it. */
export function goTo({ tier, start, end, text }: TierUtterance): void {
  finishTyping();
  const span = { start, end };
  useTranscribing.setState({ place: { tier: tier.id, time: middleOf(span) } });
  // What was typed while none was at hand must not replace a text.
  if (hasText(text)) useTranscribing.setState({ typed: null });
  useShell.setState({ centre: 'editor' });
  useEditor.setState({ tier: tier.id, selection: span, isTyping: false });
  const margin = Math.max(VIEW_MARGIN.leastSeconds, VIEW_MARGIN.share * lengthOf(span));
  setView({ start: start - margin, end: end + margin });
  attempt(() => play(span));
}

/** Goes to the first utterance that has no text. In a recording with no tiers, the utterances are found first. */
export async function begin(): Promise<void> {
  if (useEditor.getState().grid.tiers.length === 0) await findUtterances(false);
  const listed = listedUtterances();
  const first = listed.find(({ text }) => !hasText(text)) ?? listed.at(0);
  if (!first) return;
  goTo(first);
  warmUp(first);
}

export async function startTranscribing(): Promise<void> {
  showLeft('transcribe');
  const current = currentUtterance();
  if (current) goTo(current);
  else await begin();
  focusField();
}

let isGoingOn = false;

async function goToNextRecording(): Promise<void> {
  const listed = listedRecordings();
  const later = listed.slice(listed.findIndex(({ id }) => id === useEditor.getState().recording?.id) + 1);
  const next = later.find(({ status, problem }) => status !== 'done' && !problem);
  if (!next) return notify('That was the last utterance of the last recording.');
  // What is typed meanwhile is kept for the next utterance.
  useTranscribing.setState({ place: null });
  isGoingOn = true;
  try {
    await allSaved();
    if (await openRecording(next.id)) await begin();
  } finally {
    isGoingOn = false;
  }
}

export async function step(direction: -1 | 1, alwaysAligns = false): Promise<void> {
  finishTyping(alwaysAligns);
  const [listed, current] = [listedUtterances(), currentUtterance()];
  if (!current) return;
  const next = listed[listed.indexOf(current) + direction];
  if (next) goTo(next);
  else if (direction > 0) await goToNextRecording();
}

/** Follows the user into a recording that they open. What was typed for the last one is not kept for it. */
export function followRecording(): () => void {
  return useEditor.subscribe(({ recording }, before) => {
    if (recording?.id === before.recording?.id || isGoingOn) return;
    useTranscribing.setState({ place: null, typed: null });
    if (recording && document.activeElement?.id === FIELD_ID) attempt(begin);
  });
}
