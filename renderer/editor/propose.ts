import { ownTiers } from '../../core/annotation/speaker-edits.ts';
import { speakerOfTier } from '../../core/annotation/speaker-tiers.ts';
import { namesPerSpeaker } from '../../core/annotation/speakers.ts';
import type { Choice } from '../api/types.ts';
import { runJob } from '../state/jobs.ts';
import { useProject } from '../state/project.ts';
import { loadAnalysis, reloadRecording, tierToSelect } from './document.ts';
import { selectedPair } from './speaker.ts';
import { selectedTier, useEditor } from './store.ts';

/** Selects the tier that a job has just filled, with its curve. */
export async function showFilledTier(name: string): Promise<void> {
  await reloadRecording();
  const { grid, tier, isTyping, preview } = useEditor.getState();
  const filled = grid.tiers.find((each) => each.name === name && each.labeller === null);
  if (!isTyping && !preview) useEditor.setState({ tier: tierToSelect(grid, filled?.id ?? tier) });
  await loadAnalysis();
}

/** Proposes into the open recording, or into all that are not done. */
export async function propose(choice: Choice, tier: string, all: boolean): Promise<void> {
  const id = useEditor.getState().recording?.id;
  await runJob('propose', {
    ...choice,
    tier,
    perSpeaker: true,
    recordings: all || id === undefined ? undefined : [id],
  });
  const names = namesPerSpeaker(ownTiers(useEditor.getState().grid), tier);
  await showFilledTier(names.find((name) => speakerOfTier(name) === selectedPair().stem) ?? names[0]);
}

export function proposeHere(): Promise<void> {
  const { method, options, threshold, phoneTier, proposalTier } = useProject.getState().settings;
  return propose({ method, options, threshold }, proposalTier || phoneTier, false);
}

/** Lays a method's proposals under the signal, to compare them with others' before any is taken. */
export async function tryMethod(choice: Choice): Promise<void> {
  const recording = useEditor.getState().recording?.id;
  if (recording === undefined) return;
  const { result } = await runJob('tryMethod', { recording, choice, tier: selectedTier()?.name });
  if (!result || useEditor.getState().recording?.id !== recording) return;
  const isOther = (trial: { choice: Choice }): boolean =>
    JSON.stringify(trial.choice) !== JSON.stringify(result.choice);
  useEditor.setState(({ trials }) => ({ trials: [...trials.filter(isOther), result] }));
}
