import { indexAt } from '../../../core/annotation/find.ts';
import { middleOf, spanOf, tierNamed } from '../../../core/annotation/tier.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { reloadRecording } from '../../editor/document.ts';
import { selectedPair } from '../../editor/speaker.ts';
import { selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';

/** Praat's Align interval: the selected utterance or word is aligned with its own label. A phone stands for its word. */
export async function alignInterval(): Promise<void> {
  const [{ recording, grid }, tier] = [useEditor.getState(), selectedTier()];
  if (!recording || tier?.kind !== 'interval') return;
  const { wordTier, phoneTier, stem } = selectedPair();
  const holder = (tier.name === phoneTier && tierNamed(grid, wordTier)) || tier;
  const index = indexAt(holder.marks, middleOf(spanOf(grid, tier, selectedLabel())));
  const span = spanOf(grid, holder, index);
  const text = holder.name === phoneTier ? '' : holder.marks[index].text;
  if (!hasText(text)) return notify('Select an utterance or a word that has text, or type its text first.');
  await runJob('align', { recordings: [recording.id], selection: { ...span, text, speaker: stem || undefined } });
  await reloadRecording();
}
