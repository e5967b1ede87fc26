import { isChecked } from '../../core/annotation/checked.ts';
import { indexAt } from '../../core/annotation/find.ts';
import { firstBoundary, type Span, spanOf, type Tier } from '../../core/annotation/tier.ts';
import { foldLabel } from '../../core/corpus/label-index.ts';
import { notify } from '../state/notices.ts';
import { flushDrafts } from '../state/outbox.ts';
import { ask } from '../state/shell.ts';
import { holdsPhones } from './phone-tiers.ts';
import { shownTiers } from './rows.ts';
import { selectedBoundary, selectedLabel, selectedTier, useEditor } from './store.ts';
import { clamp, middleOf, reveal } from './view.ts';

export function select({ start, end }: Span, tier: number | null = useEditor.getState().tier): void {
  flushDrafts();
  const { grid } = useEditor.getState();
  const within = (time: number): number => clamp(time, grid.start, grid.end);
  useEditor.setState({
    selection: { start: within(Math.min(start, end)), end: within(Math.max(start, end)) },
    tier,
    isTyping: false,
  });
}

export function setCursor(time: number, tier?: number): void {
  select({ start: time, end: time }, tier);
}

function goTo(span: Span, tier: Tier): void {
  select(span, tier.id);
  reveal(span);
}

export function selectInterval(tier: Tier, index: number): void {
  if (tier.marks[index]) goTo(spanOf(useEditor.getState().grid, tier, index), tier);
}

/** Selects the next boundary or point in `direction`; with `openOnly`, the next that is still a proposal. */
export function stepBoundary(direction: -1 | 1, openOnly = false): void {
  const tier = selectedTier();
  if (!tier) return;
  const { start } = useEditor.getState().selection;
  const at = indexAt(tier.marks, start);
  const isOnIt = selectedBoundary() === at;
  let index = direction > 0 ? at + 1 : isOnIt ? at - 1 : at;
  while (openOnly && tier.marks[index] && isChecked(tier.marks[index])) index += direction;
  const mark = index >= firstBoundary(tier) ? tier.marks[index] : undefined;
  if (mark) goTo({ start: mark.time, end: mark.time }, tier);
}

export function stepInterval(direction: -1 | 1): void {
  const tier = selectedTier();
  if (tier?.kind === 'point') stepBoundary(direction);
  else if (tier) selectInterval(tier, selectedLabel() + direction);
}

/** Moves to the tier above or below, taking a selected interval along as the interval there. */
export function stepTier(direction: -1 | 1): void {
  const { grid, tier: id, selection } = useEditor.getState();
  const tiers = shownTiers();
  const tier = tiers.at((tiers.findIndex((each) => each.id === id) + direction) % tiers.length);
  if (!tier) return;
  const isInterval = tier.kind === 'interval' && selection.end > selection.start;
  select(isInterval ? spanOf(grid, tier, indexAt(tier.marks, middleOf(selection))) : selection, tier.id);
}

let sought = '';

/** Selects the next label of the selected tier that contains the text last sought, going round at the end. */
export function findAgain(): Promise<void> | undefined {
  if (sought === '') return find();
  const tier = selectedTier();
  if (!tier) return undefined;
  const from = indexAt(tier.marks, useEditor.getState().selection.start) + 1;
  const holds = (i: number): boolean => foldLabel(tier.marks[i].text).includes(foldLabel(sought));
  const index = tier.marks.map((_, i) => (from + i) % tier.marks.length).find(holds);
  if (index === undefined) notify(`No label of tier “${tier.name}” contains “${sought}”.`);
  else selectInterval(tier, index);
  return undefined;
}

export async function find(): Promise<void> {
  const isPhones = holdsPhones(selectedTier()?.name ?? '');
  const text = await ask({ title: 'Find in this tier', label: 'Text', initial: sought, action: 'Find', isPhones });
  if (!text?.trim()) return;
  sought = text;
  await findAgain();
}
