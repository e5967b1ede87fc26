// The differences of the open recording are worked out from its tiers, so one leaves the list only when it is gone.
import { create } from 'zustand';
import { applyChanges } from '../../../core/annotation/change.ts';
import { colleagueOf, holdsConflicts } from '../../../core/annotation/conflicts.ts';
import { type Counterparts, keepMine, takeTheirs } from '../../../core/annotation/reconcile.ts';
import { LinkedTierInTheWay } from '../../../core/annotation/take-place.ts';
import type { Grid, Tier } from '../../../core/annotation/tier.ts';
import { removeTier } from '../../../core/annotation/tier-edits.ts';
import { openDifferences, pairsCompared } from '../../../core/scoring/labellers.ts';
import type { Comparison, PlacedDifference } from '../../api/types.ts';
import { openRecording } from '../../editor/document.ts';
import { canEdit, edit } from '../../editor/edit.ts';
import { playAround } from '../../editor/listen.ts';
import { showOnly } from '../../editor/rows.ts';
import { setCursor } from '../../editor/selection.ts';
import { useEditor } from '../../editor/store.ts';
import { around } from '../../editor/view.ts';
import { useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { notify } from '../../state/notices.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { ask } from '../../state/shell.ts';

const VIEW_REACH_SECONDS = 0.35;

interface Comparing {
  /** The key of the project that the comparison is of. */
  project: string;
  comparison: Comparison | null;
  /** The difference that was last shown. It may be gone by now. */
  shown: PlacedDifference | null;
}

export const useComparing = create<Comparing>(() => ({ project: '', comparison: null, shown: null }));

/** The list is in the order of the recordings' names, and then of time. */
function order(a: PlacedDifference, b: PlacedDifference): number {
  if (a.recording === b.recording) return a.time - b.time;
  return a.recordingName.localeCompare(b.recordingName, undefined, { numeric: true }) || a.recording - b.recording;
}

/** The place in the list of the difference on show; -1 if there is none. */
export function chosenIndex({ comparison, shown }: Comparing = useComparing.getState()): number {
  if (!comparison || !shown) return -1;
  return comparison.differences.findIndex(
    (each) => order(each, shown) === 0 && each.kind === shown.kind && each.tier === shown.tier,
  );
}

function openPairs(): Counterparts[] {
  const { comparison, project } = useComparing.getState();
  return comparison && project === useProject.getState().key
    ? pairsCompared(useEditor.getState().grid, comparison)
    : [];
}

/** That of the difference on show. */
function openPair(): Counterparts | undefined {
  const pairs = openPairs();
  return pairs.find(({ mine }) => mine.name === useComparing.getState().shown?.tier) ?? pairs.at(0);
}

function listOpenRecording(): void {
  const [{ recording, grid }, { comparison, project }] = [useEditor.getState(), useComparing.getState()];
  if (!recording || !comparison || project !== useProject.getState().key) return;
  const here = openPairs()
    .flatMap((pair) => openDifferences(grid, pair, comparison.toleranceSeconds))
    .map((difference) => ({
      ...difference,
      recording: recording.id,
      recordingName: recording.name,
    }));
  const elsewhere = comparison.differences.filter((difference) => difference.recording !== recording.id);
  useComparing.setState({ comparison: { ...comparison, differences: [...elsewhere, ...here].sort(order) } });
}

/** Keeps the list in step with the open recording, until the function that it gives is called. */
export function followDifferences(): () => void {
  listOpenRecording();
  return useEditor.subscribe(({ grid }, before) => grid !== before.grid && listOpenRecording());
}

/** Has the editor show just the two tiers that are compared, until the function that it gives is called. */
export function showPairAlone(): () => void {
  const show = (pair = openPair()): void => showOnly(pair && [pair.mine, pair.theirs]);
  show();
  const idsOf = (pair = openPair()): string => `${pair?.mine.id} ${pair?.theirs.id}`;
  let shown = idsOf();
  const follow = (): void => {
    if (idsOf() === shown) return;
    shown = idsOf();
    show();
  };
  const stops = [useEditor.subscribe(follow), useComparing.subscribe(follow)];
  return () => {
    for (const stop of stops) stop();
    showOnly();
  };
}

export async function importLabeller(): Promise<void> {
  const folder = await pick({ kind: 'folder', title: 'The folder of your colleague’s TextGrids' });
  const initial = folder?.split(/[/\\]/).at(-1) ?? '';
  const labeller = folder && (await ask({ title: 'Whose are they?', label: 'Labeller', initial, action: 'Import' }));
  if (folder && labeller) await runJob('importLabeller', { folder, labeller: labeller.trim() });
}

export async function compare(
  request: Pick<Comparison, 'labeller' | 'tier' | 'theirTier' | 'toleranceSeconds'>,
): Promise<void> {
  const { key } = useProject.getState();
  const { result } = await runJob('compare', request);
  const comparison = result ? { ...result, differences: result.differences.toSorted(order) } : null;
  useComparing.setState({ project: key, comparison, shown: null });
  listOpenRecording();
}

export function hasDifference(): boolean {
  return chosenIndex() >= 0 && useComparing.getState().shown?.recording === useEditor.getState().recording?.id;
}

export async function showDifference(difference: PlacedDifference | undefined): Promise<void> {
  if (!difference) return;
  useComparing.setState({ shown: difference });
  if (!(await openRecording(difference.recording, { view: around(difference.time, VIEW_REACH_SECONDS) }))) return;
  const pair = openPair();
  setCursor(difference.time, (difference.kind === 'extra' ? pair?.theirs : pair?.mine)?.id);
  if (!useEditor.getState().recording?.problem) await playAround('both');
}

/** The difference after or before the one on show, or the place where that one was. */
function neighbour(direction: -1 | 1): PlacedDifference | undefined {
  const [{ comparison, shown }, index] = [useComparing.getState(), chosenIndex()];
  const listed = comparison?.differences ?? [];
  if (!shown || index >= 0) return listed[index + direction];
  return direction > 0
    ? listed.find((each) => order(each, shown) >= 0)
    : listed.findLast((each) => order(each, shown) < 0);
}

export function stepDifference(direction: -1 | 1): Promise<void> {
  return showDifference(neighbour(direction));
}

/** The colleague's versions of tiers in which no conflict is left. */
function settledVersions(grid: Grid, comparison: Comparison): Tier[] {
  return (holdsConflicts(comparison.labeller) ? pairsCompared(grid, comparison) : [])
    .filter((pair) => openDifferences(grid, pair, comparison.toleranceSeconds).length === 0)
    .map(({ theirs }) => theirs);
}

/** Settles the difference on show, and goes on to the next. */
export async function chooseVersion(
  whose: 'mine' | 'theirs',
  linked: boolean = useDisplay.getState().linked,
): Promise<void> {
  const [{ comparison }, { grid }, pair] = [useComparing.getState(), useEditor.getState(), openPair()];
  const difference = comparison?.differences[chosenIndex()];
  if (!difference || !pair || !hasDifference() || !canEdit()) return;
  try {
    const changes = (whose === 'mine' ? keepMine : takeTheirs)(grid, pair, difference, linked);
    const label = whose === 'mine' ? 'Keep my version' : `Take ${colleagueOf(comparison.labeller)}’s version`;
    edit(label, [...changes, ...settledVersions(applyChanges(grid, changes), comparison).flatMap(removeTier)]);
  } catch (error) {
    if (!(error instanceof LinkedTierInTheWay)) throw error;
    const run = (): Promise<void> => showDifference(difference).then(() => chooseVersion(whose, false));
    return notify(error.message, { tone: 'warning', action: { title: 'Move it alone', run } });
  }
  if (holdsConflicts(comparison.labeller) && useComparing.getState().comparison?.differences.length === 0)
    notify(`No conflict with ${colleagueOf(comparison.labeller)} is left.`);
  if (chosenIndex() < 0) await showDifference(neighbour(1) ?? neighbour(-1));
}
