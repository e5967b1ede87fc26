import { acceptAt, rejectTimes } from '../../../core/annotation/boundary-edits.ts';
import { labelsAround, mergeIntervals } from '../../../core/annotation/merge.ts';
import type { Tier } from '../../../core/annotation/tier.ts';
import type { BoundaryItem } from '../../../core/corpus/review-item.ts';
import { accept, addAtSelection, moveTo, nudge, remove } from '../../editor/boundaries.ts';
import { edit } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { setCursor } from '../../editor/selection.ts';
import { selectedBoundary, selectedTier, useEditor } from '../../editor/store.ts';
import { useDisplay } from '../../state/display.ts';
import { ask, focusEditor } from '../../state/shell.ts';

// What a person can say of a boundary in review. Those that may come to nothing give whether it is settled.

/** Where the boundary in question is. The user may have selected a stretch since, to listen to it. */
let judged: { time: number; tier: number } | undefined;

useEditor.subscribe(({ selection, tier }) => {
  if (selection.start === selection.end && tier !== null) judged = { time: selection.start, tier };
});

function returnToBoundary(): void {
  if (judged) setCursor(judged.time, judged.tier);
}

export function placeBoundary(time: number): Promise<void> {
  returnToBoundary();
  moveTo(time);
  return playAround('both');
}

export function nudgeBoundary(seconds: number): void {
  returnToBoundary();
  nudge(seconds);
}

export function acceptBoundary({ kind }: BoundaryItem): void {
  returnToBoundary();
  if (selectedBoundary() >= 0) accept();
  else if (kind === 'miss') addAtSelection();
}

export function acceptProposals(proposals: readonly { tier: Tier; time: number }[]): void {
  const { grid } = useEditor.getState();
  const { linked } = useDisplay.getState();
  edit(
    'Accept boundaries',
    proposals.flatMap(({ tier, time }) => acceptAt(grid, tier, [time], linked)),
  );
}

/** Two labels make no label when they are joined, so the user says which the merged interval has. */
async function merge(tier: Tier, index: number): Promise<boolean> {
  const [before, after] = [index - 1, index].map((i) => tier.marks[i].text);
  const [longer] = labelsAround(useEditor.getState().grid, tier, index);
  const text =
    before === after
      ? before
      : await ask({
          title: `Merge “${before}” and “${after}”`,
          label: 'Label',
          initial: longer,
          action: 'Merge',
          hint: `They become one interval. “${longer}” is the longer.`,
          isPhones: holdsPhones(tier.name),
        });
  focusEditor();
  const now = selectedTier();
  if (text === null || now?.id !== tier.id || selectedBoundary() < 0) return false;
  return (
    edit('Remove boundary', mergeIntervals(useEditor.getState().grid, now, selectedBoundary(), text.trim())) !==
    undefined
  );
}

export function removeBoundary({ kind, time }: BoundaryItem): Promise<boolean> | boolean {
  returnToBoundary();
  const [tier, index] = [selectedTier(), selectedBoundary()];
  if (tier?.kind === 'interval' && index > 0 && tier.marks[index - 1].text !== '' && tier.marks[index].text !== '')
    return merge(tier, index);
  if (index >= 0) remove();
  else if (tier && kind === 'miss') edit('Turn down candidate', rejectTimes(tier, [time]));
  return true;
}
