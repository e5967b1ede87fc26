import { create } from 'zustand';
import { boundaryIndex, indexAt } from '../../core/annotation/find.ts';
import { ownTiers } from '../../core/annotation/speaker-edits.ts';
import { channelOf } from '../../core/annotation/speakers.ts';
import { type Grid, type Span, spanOf, type Tier } from '../../core/annotation/tier.ts';
import type { Analysis, Recording, Trial } from '../api/types.ts';

/** A tier as it would be after an edit that is on offer, and the span in which that differs. */
export interface Offer {
  title: string;
  tier: Tier;
  span: Span;
}

export interface EditorState {
  recording: Recording | null;
  grid: Grid;
  /** The grid as it would be if the drag or the slider were let go now. */
  preview: Grid | null;
  history: { undo: string | null; redo: string | null };
  view: Span;
  /** The cursor, when its start and end are the same. */
  selection: Span;
  tier: number | null;
  /** What a text-free method found, and for which tier. */
  analysis: (Analysis & { tier: number }) | null;
  /** Other methods' proposals, laid out for comparison. */
  trials: readonly Trial[];
  /** They lie under the trials, in lanes like theirs. */
  offers: readonly Offer[];
  /** The frequency under the pointer. */
  pointerHz: number | null;
  isTyping: boolean;
  /** Whether the pointer is dragging a boundary or a selection. */
  isDragging: boolean;
}

export const NO_RECORDING: EditorState = {
  recording: null,
  grid: { start: 0, end: 1, tiers: [] },
  preview: null,
  history: { undo: null, redo: null },
  view: { start: 0, end: 1 },
  selection: { start: 0, end: 0 },
  tier: null,
  analysis: null,
  trials: [],
  offers: [],
  pointerHz: null,
  isTyping: false,
  isDragging: false,
};

export const useEditor = create<EditorState>(() => NO_RECORDING);

interface Placing {
  /** Takes the time of a click in the signal. */
  place(time: number): unknown;
  /** Where the boundary is, if it is still there. */
  judgedTime(): number | undefined;
}

/** Set while a boundary is being judged. */
export const usePlacing = create<{ placing: Placing | null }>(() => ({ placing: null }));

export function hasRecording(): boolean {
  return useEditor.getState().recording !== null;
}

export function hasSound(): boolean {
  return useEditor.getState().recording?.problem === null;
}

export function selectedTier({ grid, preview, tier }: EditorState = useEditor.getState()): Tier | undefined {
  return (preview ?? grid).tiers.find(({ id }) => id === tier);
}

/** The channel of a tier's speaker; null for the mix. */
export function heardChannel(
  recording: Pick<Recording, 'channel' | 'channels'>,
  grid: Grid,
  tier: number | null,
): number | null {
  const own = grid.tiers.find(({ id }) => id === tier);
  return channelOf(ownTiers(grid), own, recording) ?? null;
}

/** The open recording, on the channel of the selected tier's speaker. */
export function heardRecording(
  state: Pick<EditorState, 'recording' | 'grid' | 'tier'> = useEditor.getState(),
): Recording | null {
  const { recording, grid } = state;
  if (!recording || recording.channels === 1) return recording;
  return { ...recording, channel: heardChannel(recording, grid, state.tier) };
}

/** The index of the selected boundary or point, or -1. As in Praat, one is selected when the cursor is on it. */
export function selectedBoundary(state: EditorState = useEditor.getState()): number {
  const tier = selectedTier(state);
  return tier && state.selection.start === state.selection.end ? boundaryIndex(tier, state.selection.start) : -1;
}

export function isIntervalSelected(state: EditorState = useEditor.getState()): boolean {
  const tier = selectedTier(state);
  const span = tier?.kind === 'interval' ? spanOf(state.grid, tier, selectedLabel(state)) : undefined;
  return span?.start === state.selection.start && span.end === state.selection.end;
}

/** The index of the mark whose label typing would change, or -1. */
export function selectedLabel(state: EditorState = useEditor.getState()): number {
  const tier = selectedTier(state);
  return tier?.kind === 'interval' ? Math.max(0, indexAt(tier.marks, state.selection.start)) : selectedBoundary(state);
}
