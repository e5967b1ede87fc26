// Having text drafted, and going through its doubtful words.
import { flushSync } from 'react-dom';
import { mayBeDrafted } from '../../../core/annotation/drafts.ts';
import { middleOf } from '../../../core/annotation/tier.ts';
import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { type DoubtInText, doubtsInText } from '../../../core/corpus/doubtful-words.ts';
import type { JobInput } from '../../api/types.ts';
import { reloadRecording } from '../../editor/document.ts';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { attempt, notify } from '../../state/notices.ts';
import { showLeft } from '../../state/panes.ts';
import { useProject } from '../../state/project.ts';
import { ensureModel } from '../models/store.ts';
import { currentUtterance, FIELD_ID, listedUtterances, useTranscribing } from './store.ts';
import { goTo } from './transcribing.ts';
import { finishTyping } from './typing.ts';
import { ensureVoiceModel } from './voices.ts';

/** A doubtful word is played with this much of the speech around it. */
const CONTEXT_SECONDS = 0.5;

async function runDrafting(input: JobInput<'transcribe'>): Promise<void> {
  const recogniser = await ensureModel();
  if (recogniser === undefined || !(input.utterance || (await ensureVoiceModel()))) return;
  await runJob('transcribe', { ...input, recogniser });
  await reloadRecording();
}

/** Drafts the open recording, or all that are not done. */
export async function draft(
  all: boolean,
  options: Pick<JobInput<'transcribe'>, 'again' | 'findLanguage'>,
): Promise<void> {
  const id = useEditor.getState().recording?.id;
  showLeft('transcribe');
  await runDrafting({ ...options, recordings: all || id === undefined ? undefined : [id] });
}

export async function draftUtterance(): Promise<void> {
  finishTyping();
  const [{ recording, grid }, utterance] = [useEditor.getState(), currentUtterance()];
  if (!recording || !utterance) return;
  if (!mayBeDrafted(grid, utterance, useProject.getState().settings))
    return notify(
      'This utterance has text or checks of your own, which a draft never replaces. Clear its text to have it drafted.',
    );
  // One utterance is too little to tell its language by.
  const place = { tier: utterance.tier.id, time: middleOf(utterance) };
  await runDrafting({ recordings: [recording.id], utterance: place, findLanguage: false });
}

export function doubtsAt(utterance: TierUtterance, text?: string): DoubtInText[] {
  return doubtsInText(useEditor.getState().grid, utterance, useProject.getState().settings, text);
}

/** Selects the words of a doubt in the field, so that typing replaces them, and plays them. */
function show(field: HTMLTextAreaElement, utterance: TierUtterance, { doubt, from, to }: DoubtInText): void {
  field.focus();
  field.setSelectionRange(from, to);
  useEditor.setState({ selection: { start: doubt.start, end: doubt.end } });
  const start = Math.max(utterance.start, doubt.start - CONTEXT_SECONDS);
  attempt(() => play({ start, end: Math.min(utterance.end, doubt.end + CONTEXT_SECONDS) }));
  useTranscribing.setState({ reached: doubt.start });
}

/** Leaves the utterance at hand for the next one that has a doubt, if there is one. */
function goToDoubtfulUtterance(field: HTMLTextAreaElement): void {
  finishTyping();
  const [listed, current] = [listedUtterances(), currentUtterance()];
  const next = listed.slice(current ? listed.indexOf(current) + 1 : 0).find((each) => doubtsAt(each).length > 0);
  if (next) {
    // The field must hold its text before a part of it can be selected.
    flushSync(() => goTo(next, { isSilent: true }));
    show(field, next, doubtsAt(next)[0]);
  } else notify('There is no later doubtful word in this recording.');
}

export function goToDoubtfulWord(): void {
  const field = document.getElementById(FIELD_ID) as HTMLTextAreaElement;
  const [current, { reached }] = [currentUtterance(), useTranscribing.getState()];
  const here = current && doubtsAt(current, field.value).find(({ doubt }) => reached === null || doubt.start > reached);
  if (current && here) show(field, current, here);
  else goToDoubtfulUtterance(field);
}
