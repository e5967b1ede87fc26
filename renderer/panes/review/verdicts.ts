import { declareWords, spelled, wordsAt } from '../../../core/annotation/doubts.ts';
import { type Span, spanOf, type Tier } from '../../../core/annotation/tier.ts';
import { isOfVoices, type TierDoubt } from '../../../core/annotation/tier-doubt.ts';
import { deniableIn, denyPlace, settlePlace } from '../../../core/corpus/review-place.ts';
import { reloadRecording } from '../../editor/document.ts';
import { edit } from '../../editor/edit.ts';
import { selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { askWithChoice, focusEditor } from '../../state/shell.ts';
import type { Shown } from './store.ts';
import { whoSaysIt } from './who-says-it.ts';

// What a person can say of a doubt about words. Those that may come to nothing give whether it is settled.

const tierOf = ({ tier }: Shown): Tier | undefined => useEditor.getState().grid.tiers.find(({ id }) => id === tier);

export async function alignAsSaid(tier: Tier, { start, end }: Span, text: string, askedIn?: number): Promise<boolean> {
  const { recording } = useEditor.getState();
  if (!recording) return false;
  const { state } = await runJob('retype', { recording: recording.id, tier: tier.id, start, end, text, askedIn });
  if (!state.step) return false;
  await reloadRecording();
  return true;
}

/** The words stand. Those that had no time, or that were just typed in the tier, are aligned, in all of the place. */
export async function confirmWords(shown: Shown): Promise<boolean> {
  const [tier, { place }, { grid }] = [tierOf(shown), shown, useEditor.getState()];
  if (!tier || !place) return true;
  const hasUntimed = (doubt: TierDoubt): boolean => {
    const words = isOfVoices(doubt.reason) ? [] : wordsAt(grid, tier, doubt);
    return words.some(
      ({ index }) => doubt.reason === 'unsaid' || (tier.marks[index].typed && spelled(words) !== doubt.text),
    );
  };
  if (place.doubts.some(hasUntimed)) return alignAsSaid(tier, place, spelled(wordsAt(grid, tier, place)));
  edit('Dismiss doubt', settlePlace(grid, tier, place));
  return true;
}

export function denyWords(shown: Shown): boolean {
  const [tier, { place }] = [tierOf(shown), shown];
  if (!place || deniableIn(place).length === 0) return false;
  if (tier) edit('Mark as not said', denyPlace(useEditor.getState().grid, tier, place));
  return true;
}

export async function retypeWords(shown: Shown): Promise<boolean> {
  const [tier, { place }, { grid }] = [tierOf(shown), shown, useEditor.getState()];
  if (!tier || !place) return place !== undefined;
  const reply = await askWithChoice({
    label: 'What is said',
    initial: spelled(wordsAt(grid, tier, place)),
    action: 'Align',
    ...(deniableIn(place).length === 0 ? { title: 'Type the words', ...whoSaysIt(tier, place) } : { title: 'Retype' }),
  });
  focusEditor();
  const chosen = grid.tiers.find(({ id }) => String(id) === reply?.chosen) ?? tier;
  return reply !== null && alignAsSaid(chosen, place, reply.text, tier.id);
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
