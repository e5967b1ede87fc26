import { declareWords, dismissDoubt, spelled, wordsAt } from '../../../core/annotation/doubts.ts';
import { type Span, spanOf, type Tier } from '../../../core/annotation/tier.ts';
import { isOfVoices, isOfWrongWords } from '../../../core/annotation/tier-doubt.ts';
import { openDoubt } from '../../../core/corpus/review.ts';
import type { DoubtItem } from '../../../core/corpus/review-item.ts';
import { reloadRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { askWithChoice, focusEditor } from '../../state/shell.ts';
import { whoSaysIt } from './who-says-it.ts';

// What a person can say of a doubt about words. Those that may come to nothing give whether it is settled.

const tierOf = ({ tier }: DoubtItem): Tier | undefined => useEditor.getState().grid.tiers.find(({ id }) => id === tier);

export const hasWordsInDoubt = ({ reason }: DoubtItem): boolean => reason === 'unsaid' || isOfWrongWords(reason);

async function alignAsSaid(tier: Tier, { start, end }: Span, text: string, askedIn?: number): Promise<boolean> {
  const { recording } = useEditor.getState();
  if (!recording) return false;
  const { state } = await runJob('retype', { recording: recording.id, tier: tier.id, start, end, text, askedIn });
  if (!state.step) return false;
  await reloadRecording();
  return true;
}

/** The words stand. Those that had no time, or that were just typed in the tier, are aligned. */
export async function confirmWords(item: DoubtItem): Promise<boolean> {
  const [tier, doubt] = [tierOf(item), openDoubt(useEditor.getState().grid, item)];
  if (!tier) return true;
  const words = isOfVoices(item.reason) ? [] : wordsAt(useEditor.getState().grid, tier, item);
  const isUntimed = ({ index }: (typeof words)[number]): boolean =>
    item.reason === 'unsaid' || (tier.marks[index].typed && spelled(words) !== item.text);
  if (words.some(isUntimed)) return alignAsSaid(tier, item, spelled(words));
  if (doubt) edit('Dismiss doubt', dismissDoubt(tier, doubt));
  return true;
}

export function denyWords(item: DoubtItem): void {
  const tier = tierOf(item);
  if (tier) edit('Mark as not said', declareWords(useEditor.getState().grid, tier, item, 'unsaid'));
}

export async function retypeWords(item: DoubtItem): Promise<boolean> {
  const tier = tierOf(item);
  if (!tier) return true;
  const { grid } = useEditor.getState();
  const reply = await askWithChoice({
    label: 'What is said',
    initial: spelled(wordsAt(grid, tier, item)),
    action: 'Align',
    ...(item.reason === 'untranscribed' ? { title: 'Type the words', ...whoSaysIt(tier, item) } : { title: 'Retype' }),
  });
  focusEditor();
  const chosen = grid.tiers.find(({ id }) => String(id) === reply?.chosen) ?? tier;
  return reply !== null && alignAsSaid(chosen, item, reply.text, tier.id);
}

export function hasSelectedWord(): boolean {
  const tier = selectedTier();
  return tier?.kind === 'interval' && tier.labeller === null && tier.marks[selectedLabel()].text !== '';
}

/** Marks the selected word as not said, or takes the mark off. An aligned word is then given its time. */
export async function toggleUnsaid(): Promise<void> {
  const [tier, index, { grid }] = [selectedTier(), selectedLabel(), useEditor.getState()];
  if (!tier) return;
  const [{ unsaid, typed, text }, span] = [tier.marks[index], spanOf(grid, tier, index)];
  if (!unsaid) edit('Mark as not said', declareWords(grid, tier, span, 'unsaid'));
  else if (typed) edit('Mark as said', declareWords(grid, tier, span, 'said'));
  else await alignAsSaid(tier, span, text);
}
