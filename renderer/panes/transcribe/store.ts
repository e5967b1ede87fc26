import { create } from 'zustand';
import type { Grid } from '../../../core/annotation/tier.ts';
import { type TierUtterance, utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { useEditor } from '../../editor/store.ts';
import { useProject } from '../../state/project.ts';

export const FIELD_ID = 'utterance-text';

/** An utterance by its tier and a time within it, so that its edges can be moved. */
export interface Place {
  tier: number;
  time: number;
}

interface Transcribing {
  /** The utterance at hand. */
  place: Place | null;
  /** What has been typed in the field since the utterance was last aligned. */
  typed: string | null;
  /** While the next utterance is on its way: the texts that were entered meanwhile, one for each utterance. */
  ahead: readonly string[] | null;
  /** The start of the doubt that was last gone to in it. */
  reached: number | null;
  /** The utterances whose words are on their way. */
  aligning: readonly Place[];
}

export const useTranscribing = create<Transcribing>(() => ({
  place: null,
  typed: null,
  reached: null,
  ahead: null,
  aligning: [],
}));

export const isArriving = (): boolean => useTranscribing.getState().ahead !== null;

const listings = new WeakMap<Grid, TierUtterance[]>();

export function listedUtterances(grid: Grid = useEditor.getState().grid): TierUtterance[] {
  const listed = listings.get(grid) ?? utterancesOf(grid, useProject.getState().settings);
  listings.set(grid, listed);
  return listed;
}

export function liesAt({ tier, start, end }: TierUtterance, place: Place): boolean {
  return tier.id === place.tier && start <= place.time && place.time < end;
}

export function utteranceAt(place: Place | null, grid?: Grid): TierUtterance | undefined {
  return place ? listedUtterances(grid).find((utterance) => liesAt(utterance, place)) : undefined;
}

export function currentUtterance(): TierUtterance | undefined {
  return isArriving() ? undefined : utteranceAt(useTranscribing.getState().place);
}

export function focusField(): void {
  document.getElementById(FIELD_ID)?.focus();
}
