import { ownTiers, renameTierOrSpeaker } from '../../core/annotation/speaker-edits.ts';
import type { Tier } from '../../core/annotation/tier.ts';
import {
  copyOfTier,
  emptyTier,
  freeTierName,
  makeTier,
  moveTier,
  removeTier,
} from '../../core/annotation/tier-edits.ts';
import { InputError } from '../../core/errors.ts';
import { notify } from '../state/notices.ts';
import { ask } from '../state/shell.ts';
import { undoOrRedoAction } from '../state/undo.ts';
import { edit } from './edit.ts';
import { selectedTier, useEditor } from './store.ts';

/** Tiers are found by their names, so no two get the same. `own` is the tier that is being renamed. */
async function askName(title: string, action: string, initial: string, own?: Tier): Promise<string | undefined> {
  const check = (text: string): void => {
    const name = text.trim().normalize('NFC');
    const isTaken = ownTiers(useEditor.getState().grid).some(
      (tier) => tier.id !== own?.id && tier.name.normalize('NFC') === name,
    );
    if (isTaken && name !== own?.name)
      throw new InputError(`This recording has a tier "${name}" already. Choose another name.`);
  };
  return (await ask({ title, label: 'Name', initial, action, check }))?.trim() || undefined;
}

function unusedName(name: string): string {
  return freeTierName(
    useEditor.getState().grid.tiers.map((tier) => tier.name),
    name,
  );
}

function add(label: string, tier: Tier): void {
  if (edit(label, makeTier(tier))) useEditor.setState({ tier: tier.id });
}

export async function addTier(kind: Tier['kind']): Promise<void> {
  const name = await askName(`New ${kind} tier`, 'Add', unusedName(kind === 'interval' ? 'phones' : 'points'));
  if (name) add('Add tier', emptyTier(useEditor.getState().grid, name, kind));
}

export async function duplicateTier(): Promise<void> {
  const name = await askName('Duplicate tier', 'Duplicate', unusedName(selectedTier()?.name ?? ''));
  const tier = selectedTier();
  if (name && tier) add('Duplicate tier', copyOfTier(useEditor.getState().grid, tier, name));
}

export async function renameTier(): Promise<void> {
  const name = await askName('Rename tier', 'Rename', selectedTier()?.name ?? '', selectedTier());
  const tier = selectedTier();
  if (name && tier && name !== tier.name)
    edit('Rename tier', renameTierOrSpeaker(useEditor.getState().grid, tier, name));
}

export function removeSelectedTier(): void {
  const tier = selectedTier();
  const step = tier && edit('Remove tier', removeTier(tier));
  if (step) notify(`Removed tier “${tier.name}”.`, { action: undoOrRedoAction(step, 'undo') });
}

export function moveSelectedTier(direction: -1 | 1): void {
  const tier = selectedTier();
  if (tier) edit('Move tier', moveTier(useEditor.getState().grid, tier, direction));
}
