import { create } from 'zustand';
import { ownTiers } from '../../core/annotation/speaker-edits.ts';
import { speakerOf } from '../../core/annotation/speakers.ts';
import type { Tier } from '../../core/annotation/tier.ts';
import { useProject } from '../state/project.ts';
import { saveSettings } from '../state/sync.ts';
import { type EditorState, selectedTier, useEditor } from './store.ts';

// Which tiers show, and how high. Both go by a tier's name, and so hold in every recording of the project.

/** The tier whose edge is being dragged, before its height is stored. */
export const useResizing = create<{ heights: Record<string, number> }>(() => ({ heights: {} }));

interface Folding {
  /** The ids of the tiers that are out of sight for now, since their speaker is silent in the view. */
  silent: readonly number[];
  /** The ids of the only tiers that show, while a pane is about just those. */
  only: readonly number[] | null;
}

export const useFolding = create<Folding>(() => ({ silent: [], only: null }));

/** Shows just these tiers, or with none the usual ones again. Nothing is stored. */
export function showOnly(tiers?: readonly Tier[]): void {
  const only = tiers?.map(({ id }) => id) ?? null;
  if (String(only) === String(useFolding.getState().only)) return;
  useFolding.setState({ only });
  if (only && !only.some((id) => id === useEditor.getState().tier)) useEditor.setState({ tier: only[0] });
}

const hiddenNames = (): string[] => useProject.getState().settings.hiddenTiers ?? [];

/** A hidden tier shows for as long as it is selected, as a search or a review may have it. */
export function isShown({ id, name }: Tier, selected: EditorState['tier'] = useEditor.getState().tier): boolean {
  return id === selected || (useFolding.getState().only?.includes(id) ?? !hiddenNames().includes(name));
}

export function shownTiers({ grid, tier }: EditorState = useEditor.getState()): Tier[] {
  return grid.tiers.filter((each) => isShown(each, tier));
}

/** A silent speaker's tiers still count as shown, so they keep their numbers, and the arrow keys reach them. */
export function tiersInSight(state: EditorState = useEditor.getState()): Tier[] {
  const { silent, only } = useFolding.getState();
  return shownTiers(state).filter(({ id }) => only !== null || id === state.tier || !silent.includes(id));
}

export function hideTiers(tiers: readonly Tier[]): void {
  const hiddenTiers = [...new Set([...hiddenNames(), ...tiers.map(({ name }) => name)])];
  const { grid, tier: id } = useEditor.getState();
  const at = grid.tiers.findIndex((tier) => tier.id === id);
  const nearest = [...grid.tiers.slice(at), ...grid.tiers.slice(0, at).reverse()].find(
    ({ name }) => !hiddenTiers.includes(name),
  );
  useFolding.setState(({ only }) => ({
    only: only?.filter((each) => tiers.every((tier) => tier.id !== each)) ?? null,
  }));
  saveSettings({ hiddenTiers });
  if (nearest) useEditor.setState({ tier: nearest.id });
}

export function showTiers(tiers: readonly Tier[]): void {
  useFolding.setState(({ silent, only }) => ({
    silent: silent.filter((id) => tiers.every((tier) => tier.id !== id)),
    only: only && [...new Set([...only, ...tiers.map(({ id }) => id)])],
  }));
  saveSettings({ hiddenTiers: hiddenNames().filter((hidden) => tiers.every(({ name }) => name !== hidden)) });
}

export function otherSpeakersTiers(): Tier[] {
  const [tiers, selected] = [ownTiers(useEditor.getState().grid), selectedTier()];
  const own = selected ? speakerOf(tiers, selected) : '';
  return own === '' ? [] : tiers.filter((tier) => !['', own].includes(speakerOf(tiers, tier)));
}

export function heightOf({ name }: Tier): number | undefined {
  const heights = { ...useProject.getState().settings.tierHeights, ...useResizing.getState().heights };
  return Object.hasOwn(heights, name) ? heights[name] : undefined;
}

/** With no height, the tier shares the room with the others again. */
export function setHeight({ name }: Tier, height?: number): void {
  const { [name]: _, ...others } = useProject.getState().settings.tierHeights;
  saveSettings({ tierHeights: height === undefined ? others : { ...others, [name]: height } });
  useResizing.setState({ heights: {} });
}
