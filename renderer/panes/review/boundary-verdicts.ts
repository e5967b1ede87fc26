import { acceptAt, rejectTimes } from '../../../core/annotation/boundary-edits.ts';
import type { Change } from '../../../core/annotation/change.ts';
import { labelsAround, mergeIntervals } from '../../../core/annotation/merge.ts';
import type { Grid, Tier } from '../../../core/annotation/tier.ts';
import { acceptProposals, addMissing, indexOfProposal, tierInQuestion } from '../../../core/corpus/review.ts';
import { moveTo, nudged, remove } from '../../editor/boundaries.ts';
import { edit } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { setCursor } from '../../editor/selection.ts';
import { type EditorState, useEditor } from '../../editor/store.ts';
import { clamp, reveal } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { ask, focusEditor } from '../../state/shell.ts';
import { type Shown, useReview } from './store.ts';

// What a person can say of a boundary in review. Those that may come to nothing give whether it is settled.

interface Judged {
  tier: Tier;
  time: number;
  /** In its tier; -1 for a boundary that is still missing. */
  index: number;
}

/** Where the boundary in question is now. There is none once it has been removed, realigned or turned down. */
export function judgedBoundary(
  shown: Shown | null = useReview.getState().shown,
  { recording, preview, grid }: EditorState = useEditor.getState(),
): Judged | undefined {
  const tier = (preview ?? grid).tiers.find(({ id }) => id === shown?.tier);
  if (!shown?.proposal || !tier || recording?.id !== shown.item.recording) return undefined;
  const index = indexOfProposal(tier, shown.proposal);
  if (index >= 0) return { tier, index, time: tier.marks[index].time };
  return shown.item.kind === 'miss' && tierInQuestion(grid, shown.item) ? { tier, index, time: shown.time } : undefined;
}

/** Takes the cursor back to the boundary in question, since the user may have selected something else to listen to. */
export function returnToBoundary(): Judged | undefined {
  const judged = judgedBoundary();
  if (judged) setCursor(judged.time, judged.tier.id);
  return judged;
}

/** A boundary that is still missing has only its place to move, even if that meets another boundary. */
function placeMissing(wanted: number): void {
  const { grid } = useEditor.getState();
  const time = clamp(wanted, grid.start, grid.end);
  useReview.setState(({ shown }) => ({ shown: shown && { ...shown, time } }));
  setCursor(time);
  reveal({ start: time, end: time });
}

export async function placeBoundary(time: number): Promise<void> {
  const judged = returnToBoundary();
  if (!judged) setCursor(time);
  else if (judged.index < 0) placeMissing(time);
  else moveTo(time);
  await playAround('both');
}

export function nudgeBoundary(seconds: number): void {
  const judged = returnToBoundary();
  if (!judged) return;
  if (judged.index < 0) placeMissing(nudged(judged.time, seconds));
  else moveTo(nudged(judged.time, seconds));
}

function acceptance({ proposal }: Shown, { tier, index, time }: Judged): Change[] {
  const { grid, analysis } = useEditor.getState();
  if (index >= 0 || !proposal) return acceptAt(grid, tier, [time], useDisplay.getState().linked);
  return addMissing(grid, tier, { ...proposal, method: analysis?.tier === tier.id ? analysis.method : null }, time);
}

export function acceptBoundary(shown: Shown): void {
  const judged = returnToBoundary();
  if (judged) edit(judged.index < 0 ? 'Add boundary' : 'Accept boundary', acceptance(shown, judged));
}

/** Accepts the proposals of the group from the one on show on, as one step. */
export function acceptFromHere({ item, group }: Shown): void {
  const rest = group.filter(({ time }) => time >= item.time);
  edit('Accept boundaries', acceptProposals(useEditor.getState().grid, rest, useDisplay.getState().linked));
}

/** Two labels make no label when they are joined, so the user says which the merged interval has; null if they cancel. */
export async function askMergedLabel(grid: Grid, tier: Tier, index: number): Promise<string | null> {
  const [before = '', after] = [index - 1, index].map((i) => tier.marks[i]?.text);
  if (tier.kind === 'point' || before === after || before === '' || after === '') return before || after;
  const [longer] = labelsAround(grid, tier, index);
  const text = await ask({
    title: `Merge “${before}” and “${after}”`,
    label: 'Label',
    initial: longer,
    action: 'Merge',
    hint: `They become one interval. “${longer}” is the longer.`,
    isPhones: holdsPhones(tier.name),
  });
  focusEditor();
  return text?.trim() ?? null;
}

async function merge({ tier, index }: Judged): Promise<boolean> {
  const text = await askMergedLabel(useEditor.getState().grid, tier, index);
  const now = judgedBoundary();
  if (text === null || !now) return false;
  const changes = mergeIntervals(useEditor.getState().grid, now.tier, now.index, text);
  return edit('Remove boundary', changes) !== undefined;
}

export function removeBoundary({ item }: Shown): Promise<boolean> | boolean {
  const judged = returnToBoundary();
  if (!judged) return true;
  const { tier, index } = judged;
  if (index < 0) edit('Turn down candidate', rejectTimes(tier, [item.time]));
  else if (tier.kind === 'interval' && tier.marks[index - 1].text !== '' && tier.marks[index].text !== '')
    return merge(judged);
  else remove();
  return true;
}
