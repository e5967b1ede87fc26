// Giving an utterance to another speaker, and having the others redone by what that teaches.
import { applyChanges } from '../../../core/annotation/change.ts';
import type { Tier } from '../../../core/annotation/tier.ts';
import {
  addSpeaker,
  placeUtterance,
  removeUtterance,
  type TierUtterance,
} from '../../../core/annotation/utterance-edits.ts';
import { chooseSpeaker, mayBeRedone } from '../../../core/voices/choices.ts';
import { VOICE_MODEL } from '../../../core/voices/voiced.ts';
import { reloadRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { ensureModel } from '../models/store.ts';
import { clearAlignment } from './align-utterance.ts';
import { STEPS } from './steps.ts';

/** Offers the model if the project's number of speakers needs it, and gives whether the work can go on. */
export async function ensureVoiceModel(): Promise<boolean> {
  const { speakerCount } = useProject.getState().settings;
  return speakerCount === null || speakerCount === 1 || (await ensureModel(VOICE_MODEL)) !== undefined;
}

export const canRedoSpeakers = (): boolean => mayBeRedone(useEditor.getState().grid, useProject.getState().settings);

export async function redoSpeakers(recording = useEditor.getState().recording?.id): Promise<void> {
  if (recording === undefined || (await ensureModel(VOICE_MODEL)) === undefined) return;
  await runJob('redoSpeakers', { recording });
  await reloadRecording();
}

/** Moves an utterance to the speaker of a tier, or to a new one of that name, and gives that tier. It is then to be aligned. */
export function giveUtterance(utterance: TierUtterance, to: Tier | string): Tier | undefined {
  const { grid, recording } = useEditor.getState();
  const removal = [...removeUtterance(grid, utterance), ...clearAlignment(grid, utterance)];
  const emptied = applyChanges(grid, removal);
  const { tier, changes } =
    typeof to === 'string' ? addSpeaker(emptied, useProject.getState().settings, to) : { tier: to, changes: [] };
  const placing = [...placeUtterance(grid, tier, utterance), ...chooseSpeaker(tier, utterance)];
  if (!edit(STEPS.give, [...removal, ...changes, ...placing])) return undefined;
  if (canRedoSpeakers())
    notify(
      'Juncture can learn the voice from this utterance, and decide again who speaks in those that you have not confirmed.',
      {
        action: { title: 'Redo them', run: () => redoSpeakers(recording?.id) },
      },
    );
  return tier;
}
