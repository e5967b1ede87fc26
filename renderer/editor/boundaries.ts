import {
  acceptAt,
  acceptBoundaries,
  addBoundary,
  addManualBoundary,
  boundariesWithin,
  type Handle,
  handlesAt,
  moveBoundaries,
  reachableTime,
  removeBoundaries,
  uncheckWithin,
} from '../../core/annotation/boundary-edits.ts';
import { applyChanges, type Change } from '../../core/annotation/change.ts';
import { nearestIndex } from '../../core/annotation/find.ts';
import { spareCandidates } from '../../core/annotation/proposals.ts';
import type { Candidate } from '../../core/annotation/segmentation.ts';
import { firstBoundary, proposedMark, type Tier, tierNamed } from '../../core/annotation/tier.ts';
import { ensureTier } from '../../core/annotation/tier-edits.ts';
import { toSamples } from '../../core/audio/signal.ts';
import { nearestZeroCrossing } from '../../core/audio/zero-crossing.ts';
import { useDisplay } from '../state/display.ts';
import { notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { canEdit, edit } from './edit.ts';
import { setCursor, stepBoundary, stepInterval } from './selection.ts';
import { fetchSamples } from './sound/samples.ts';
import { selectedPair } from './speaker.ts';
import { heardRecording, selectedBoundary, selectedTier, useEditor } from './store.ts';
import { reveal } from './view.ts';

const ZERO_SEARCH_SECONDS = 0.05;

/** The selected boundary, with those of other tiers that move with it. */
export function selectedHandles(linked: boolean = useDisplay.getState().linked): Handle[] {
  const { grid, selection } = useEditor.getState();
  const tier = selectedTier();
  return tier && selectedBoundary() >= 0 ? handlesAt(grid, tier, selection.start, linked) : [];
}

/** Moves the selected boundary, or with none selected the cursor. */
export function moveTo(time: number, handles: Handle[] = selectedHandles()): void {
  const { grid } = useEditor.getState();
  const to = handles.length > 0 ? reachableTime(grid, handles, time) : time;
  if (handles.length > 0 && !edit('Move boundary', moveBoundaries(grid, handles, to))) return;
  setCursor(to);
  reveal({ start: to, end: to });
}

/** Rounded, so that a run of nudges does not leave times like 0.30100000000000005. */
export function nudged(time: number, seconds: number): number {
  return Math.round((time + seconds) * 1e9) / 1e9;
}

export function nudge(seconds: number, linked?: boolean): void {
  moveTo(nudged(useEditor.getState().selection.start, seconds), selectedHandles(linked));
}

function addCandidate(tier: Tier, { time, strength }: Candidate, method: string): Change[] {
  return addBoundary(useEditor.getState().grid, tier, { ...proposedMark(time, strength, method), state: 'accepted' });
}

/** Adds a boundary at the cursor, or one at each end of the selection, to the given tiers or else the selected one. */
export function addAtSelection(chosen?: readonly Tier[]): void {
  const { grid, selection, analysis } = useEditor.getState();
  const selected = selectedTier();
  // A recording with no tier gets one.
  const made = selected ? { tier: selected, changes: [] } : ensureTier(grid, useProject.getState().settings.phoneTier);
  const tiers = chosen ?? [made.tier];
  const changes: Change[] = [...made.changes];
  for (const tier of tiers) {
    for (const time of new Set([selection.start, selection.end])) {
      const current = applyChanges(grid, changes).tiers.find(({ id }) => id === tier.id) ?? tier;
      const candidate = analysis?.tier === tier.id ? analysis.candidates.find((each) => each.time === time) : undefined;
      changes.push(
        ...(analysis && candidate
          ? addCandidate(current, candidate, analysis.method)
          : addManualBoundary(grid, current, time)),
      );
    }
  }
  if (edit(tiers[0]?.kind === 'point' ? 'Add point' : 'Add boundary', changes))
    useEditor.setState({ tier: tiers[0].id });
}

/** Accepts the selected boundary, or all of the selected tier within the selection. */
export function accept(): void {
  const { grid, selection } = useEditor.getState();
  const tier = selectedTier();
  if (!tier) return;
  if (selection.start === selection.end) {
    edit('Accept boundary', acceptBoundaries(selectedHandles()));
    return;
  }
  const { from, to } = boundariesWithin(tier, selection);
  const times = tier.marks.slice(from, to + 1).map(({ time }) => time);
  edit('Accept boundaries', acceptAt(grid, tier, times, useDisplay.getState().linked));
}

/** Takes back the checks within the selection, and in the tiers of words and phones together, so that aligning may change it. */
export function uncheck(): void {
  const { grid, selection } = useEditor.getState();
  const tier = selectedTier();
  if (!tier) return;
  const { wordTier, phoneTier } = selectedPair();
  const pair = [wordTier, phoneTier].flatMap((name) => tierNamed(grid, name) ?? []);
  const tiers = useDisplay.getState().linked && pair.includes(tier) ? [...new Set(pair)] : [tier];
  const changes = tiers.flatMap((each) => uncheckWithin(grid, each, selection));
  if (changes.length === 0) notify('Nothing here is checked.');
  else edit('Uncheck', changes);
}

/** Accepts the selected boundary, or both edges of the selected interval, and selects the next. */
export function acceptAndGoOn(): void {
  if (!canEdit()) return;
  accept();
  (selectedBoundary() >= 0 ? stepBoundary : stepInterval)(1);
}

/** Removes the selected boundary, or those inside the selection, or else the one that begins the selected interval. */
export function remove(): void {
  const { selection } = useEditor.getState();
  const tier = selectedTier();
  if (!tier) return;
  const inside = boundariesWithin(tier, { start: selection.start + 0.0001, end: selection.end - 0.0001 });
  const { from, to } =
    inside.to >= inside.from ? inside : boundariesWithin(tier, { start: selection.start, end: selection.start });
  edit(to > from ? 'Remove boundaries' : 'Remove boundary', removeBoundaries(tier, from, to));
}

/** The candidates in view that have no boundary yet. */
export function ticksInView(): Candidate[] {
  const { analysis, grid, preview, view } = useEditor.getState();
  const tier = (preview ?? grid).tiers.find(({ id }) => id === analysis?.tier);
  return analysis && tier ? spareCandidates(tier, analysis.candidates, view) : [];
}

export function acceptNearestTick(): void {
  const { analysis, grid, selection } = useEditor.getState();
  const ticks = ticksInView();
  const tick = ticks[nearestIndex(ticks, (selection.start + selection.end) / 2)];
  const tier = grid.tiers.find(({ id }) => id === analysis?.tier);
  if (!tick || !tier || !analysis) notify('No candidate is in view.');
  else if (edit('Accept candidate', addCandidate(tier, tick, analysis.method))) setCursor(tick.time, tier.id);
}

function snapTo(targets: readonly { time: number }[], lacking: string): void {
  const { start } = useEditor.getState().selection;
  const others = targets.filter(({ time }) => time !== start);
  const target = others[nearestIndex(others, start)];
  if (target) moveTo(target.time, selectedHandles());
  else notify(lacking);
}

export function snapToCandidate(): void {
  snapTo(useEditor.getState().analysis?.candidates ?? [], 'There are no candidates yet. Propose boundaries first.');
}

export function snapToOtherTier(): void {
  const { grid, tier: id, selection } = useEditor.getState();
  const nearest = grid.tiers.flatMap((tier) =>
    tier.id === id ? [] : (tier.marks[nearestIndex(tier.marks, selection.start, firstBoundary(tier))] ?? []),
  );
  snapTo(
    nearest.sort((a, b) => a.time - b.time),
    'No other tier has a boundary to move to.',
  );
}

export async function snapToZeroCrossing(): Promise<void> {
  const [recording, { selection }] = [heardRecording(), useEditor.getState()];
  if (!recording) return;
  const { sampleRate } = recording;
  const first = toSamples(selection.start - ZERO_SEARCH_SECONDS, sampleRate);
  const samples = await fetchSamples(recording, first, toSamples(2 * ZERO_SEARCH_SECONDS, sampleRate));
  const crossing = nearestZeroCrossing({ samples, sampleRate }, selection.start - first / sampleRate);
  if (useEditor.getState().selection !== selection) return;
  if (crossing === undefined) notify('There is no zero crossing nearby.');
  else moveTo(first / sampleRate + crossing);
}
