import { create } from 'zustand';
import { counterpartsOf, keepMine, takeTheirs } from '../../../core/annotation/reconcile.ts';
import type { Comparison } from '../../api/types.ts';
import { openRecording } from '../../editor/document.ts';
import { canEdit, edit } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { setCursor } from '../../editor/selection.ts';
import { useEditor } from '../../editor/store.ts';
import { around } from '../../editor/view.ts';
import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { ask } from '../../state/shell.ts';

const VIEW_REACH_SECONDS = 0.35;

interface Comparing {
  /** The key of the project that the comparison is of. */
  project: string;
  comparison: Comparison | null;
  chosen: number;
}

export const useComparing = create<Comparing>(() => ({ project: '', comparison: null, chosen: -1 }));

export async function importLabeller(): Promise<void> {
  const folder = await pick({ kind: 'folder', title: 'The folder of your colleague’s TextGrids' });
  const initial = folder?.split(/[/\\]/).at(-1) ?? '';
  const labeller = folder && (await ask({ title: 'Whose are they?', label: 'Labeller', initial, action: 'Import' }));
  if (folder && labeller) await runJob('importLabeller', { folder, labeller: labeller.trim() });
}

export async function compare(request: Pick<Comparison, 'labeller' | 'tier' | 'toleranceSeconds'>): Promise<void> {
  const { result } = await runJob('compare', request);
  useComparing.setState({ project: useProject.getState().key, comparison: result ?? null, chosen: -1 });
}

export function hasDifference(): boolean {
  const { comparison, chosen } = useComparing.getState();
  const difference = comparison?.differences[chosen];
  return difference !== undefined && difference.recording === useEditor.getState().recording?.id;
}

export async function showDifference(index: number): Promise<void> {
  const { comparison } = useComparing.getState();
  const difference = comparison?.differences[index];
  if (!comparison || !difference) return;
  useComparing.setState({ chosen: index });
  if (!(await openRecording(difference.recording, { view: around(difference.time, VIEW_REACH_SECONDS) }))) return;
  const pair = counterpartsOf(useEditor.getState().grid, comparison.tier, comparison.labeller);
  setCursor(difference.time, (difference.kind === 'extra' ? pair?.theirs : pair?.mine)?.id);
  if (!useEditor.getState().recording?.problem) await playAround('both');
}

export function stepDifference(direction: -1 | 1): Promise<void> {
  return showDifference(useComparing.getState().chosen + direction);
}

/** Settles the difference on show, and goes on to the next. */
export async function chooseVersion(whose: 'mine' | 'theirs'): Promise<void> {
  const { comparison, chosen } = useComparing.getState();
  const { grid } = useEditor.getState();
  const pair = comparison && counterpartsOf(grid, comparison.tier, comparison.labeller);
  if (!comparison || !pair || !canEdit()) return;
  const settle = whose === 'mine' ? keepMine : takeTheirs;
  edit(
    whose === 'mine' ? 'Keep my version' : `Take ${comparison.labeller}’s version`,
    settle(grid, pair, comparison.differences[chosen]),
  );
  const differences = comparison.differences.toSpliced(chosen, 1);
  useComparing.setState({ comparison: { ...comparison, differences }, chosen: -1 });
  await showDifference(Math.min(chosen, differences.length - 1));
}
