import type { AcousticSettings } from '../../core/acoustics/settings.ts';
import { nameSpeaker, ownTiers, pairFor, setSpeakerChannel } from '../../core/annotation/speaker-edits.ts';
import { channelOf, leadOf, speakerChannelOf, speakerOf } from '../../core/annotation/speakers.ts';
import type { Grid, Tier } from '../../core/annotation/tier.ts';
import { rowFor } from '../../core/corpus/people.ts';
import { acousticsFor, type SpeakerRow } from '../../core/corpus/speaker-table.ts';
import { acousticSettings } from '../state/display.ts';
import { useProject } from '../state/project.ts';
import type { OwnPronouncing } from '../state/shell.ts';
import { ask } from '../state/shell.ts';
import { edit, setFields } from './edit.ts';
import { type EditorState, selectedTier, useEditor } from './store.ts';

/** The words and phones of the selected tier's speaker. */
export function selectedPair(): ReturnType<typeof pairFor> {
  return pairFor(useEditor.getState().grid, selectedTier(), useProject.getState().settings);
}

/** The row of the table of speakers that a tier of the open recording goes by. */
export function speakerRowOf(
  tier: Tier | undefined,
  { grid, recording }: EditorState = useEditor.getState(),
): SpeakerRow {
  return rowFor(useProject.getState().settings, recording ?? { name: '' }, tier ? speakerOf(ownTiers(grid), tier) : '');
}

/** The language and the dictionary that the words of a tier's speaker are looked up in. */
export function pronouncingOfTier(tier: Tier | undefined): OwnPronouncing {
  const { language, dictionary } = speakerRowOf(tier);
  const common = useProject.getState().settings.language;
  const ofFile = tier && leadOf(ownTiers(useEditor.getState().grid), tier).language;
  return { language: language || common, tierLanguage: language ? undefined : ofFile, ownDictionary: dictionary?.id };
}

export function selectedAcoustics(): AcousticSettings {
  return acousticsFor(speakerRowOf(selectedTier()), acousticSettings());
}

/** The speaker whose channel the toolbar sets; blank where it sets the recording's. */
export function channelOwner(grid: Grid, tier: Tier | undefined): string {
  if (!tier || tier.labeller !== null) return '';
  const tiers = ownTiers(grid);
  return speakerOf(tiers, tier) || (speakerChannelOf(tiers, tier) === undefined ? '' : tier.name);
}

export function chooseChannel(channel: number | null): void {
  const { grid, recording } = useEditor.getState();
  const tier = selectedTier();
  if (tier && channelOwner(grid, tier) !== '')
    edit('Choose the speaker’s channel', setSpeakerChannel(grid, tier, channel ?? 'mix'));
  else if (recording) setFields(recording.id, { channel });
}

export function nextChannel(): void {
  const { grid, recording } = useEditor.getState();
  if (!recording) return;
  const next = (channelOf(ownTiers(grid), selectedTier(), recording) ?? -1) + 1;
  chooseChannel(next < recording.channels ? next : null);
}

export async function nameSelectedSpeaker(): Promise<void> {
  const focused = document.activeElement as HTMLElement | null;
  const initial = speakerRowOf(selectedTier()).name;
  const name = (await ask({ title: 'Name the speaker', label: 'Name', initial, action: 'Name' }))?.trim();
  const tier = selectedTier();
  requestAnimationFrame(() => focused?.focus());
  if (name && tier) edit('Name the speaker', nameSpeaker(useEditor.getState().grid, tier, name));
}
