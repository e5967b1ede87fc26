import { utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import type { Span, Tier } from '../../../core/annotation/tier.ts';
import {
  joinUtterance,
  removeUtterance,
  splitUtterance,
  type TierUtterance,
} from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { edit } from '../../editor/edit.ts';
import { usePlayhead } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { middleOf } from '../../editor/view.ts';
import { useProject } from '../../state/project.ts';
import { ask } from '../../state/shell.ts';
import { alignUtterance, clearAlignment } from './align-utterance.ts';
import { STEPS } from './steps.ts';
import { currentUtterance, FIELD_ID, focusField, listedUtterances, useTranscribing, utteranceAt } from './store.ts';
import { goTo } from './transcribing.ts';
import { giveUtterance } from './voices.ts';

/** A cut is not made this near to an utterance's edge. */
const LEAST_PART_SECONDS = 0.05;

/** Aligns the utterances that a change has left at these times of a tier, and goes to the first. */
function settle(tier: Tier, ...times: number[]): void {
  useTranscribing.setState({ typed: null });
  const utterances = times.flatMap((time) => utteranceAt({ tier: tier.id, time }) ?? []);
  utterances.forEach(alignUtterance);
  if (utterances.length > 0) goTo(utterances[0]);
}

/** Where the sound is playing, else at the cursor, else in the middle. */
function cutTime({ start, end }: Span): number {
  const { selection } = useEditor.getState();
  const wanted = [usePlayhead.getState(), selection.start === selection.end ? selection.start : null];
  const isInside = (time: number | null): boolean =>
    time !== null && time > start + LEAST_PART_SECONDS && time < end - LEAST_PART_SECONDS;
  return wanted.find(isInside) ?? middleOf({ start, end });
}

/** The text is split at the caret. */
export function split(utterance: TierUtterance): void {
  const field = document.getElementById(FIELD_ID) as HTMLTextAreaElement | null;
  const text = field?.value ?? (hasText(utterance.text) ? utterance.text : '');
  const [time, caret] = [cutTime(utterance), field?.selectionStart ?? text.length];
  const changes = splitUtterance(useEditor.getState().grid, utterance, time, [text.slice(0, caret), text.slice(caret)]);
  if (edit(STEPS.split, changes)) settle(utterance.tier, utterance.start, time);
}

export function join(utterance: TierUtterance): void {
  if (edit(STEPS.join, joinUtterance(utterance))) settle(utterance.tier, utterance.start);
}

export function remove(utterance: TierUtterance): void {
  const { grid } = useEditor.getState();
  const at = listedUtterances().indexOf(utterance);
  if (!edit(STEPS.remove, [...removeUtterance(grid, utterance), ...clearAlignment(grid, utterance)])) return;
  useTranscribing.setState({ place: null, typed: null });
  const next = listedUtterances().at(at) ?? listedUtterances().at(-1);
  if (next) goTo(next);
}

function give(utterance: TierUtterance, to: Tier | string): void {
  const tier = giveUtterance(utterance, to);
  if (tier) settle(tier, utterance.start);
}

export async function giveToNewSpeaker(): Promise<void> {
  const name = (await ask({ title: 'New speaker', label: 'Name', initial: '', action: 'Add' }))?.trim();
  const utterance = currentUtterance();
  if (name && utterance) give(utterance, name);
  requestAnimationFrame(focusField);
}

export async function giveToNextSpeaker(utterance: TierUtterance): Promise<void> {
  const tiers = utteranceTiers(useEditor.getState().grid, useProject.getState().settings);
  if (tiers.length < 2) return giveToNewSpeaker();
  give(utterance, tiers[(tiers.indexOf(utterance.tier) + 1) % tiers.length]);
}
