import { annotationOf, intervalsOf } from '../../../core/annotation/exchange.ts';
import { hasEditedUtterances, ownTiers, stemOf, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { tierOfSpeaker } from '../../../core/annotation/speaker-tiers.ts';
import { channelOf, holdsAlignment, speakerChannelOf, speakerOf } from '../../../core/annotation/speakers.ts';
import { type Grid, tierNamed } from '../../../core/annotation/tier.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { type Speaker, speakerInTier, speakersInTiers, speakersInTranscript, withLanguage } from './speakers.ts';

/** The speaker with the channel and the language that the project has for them. */
export function withOwnSettings<Known extends Speaker>(
  project: Project,
  recording: Recording,
  settings: Settings,
  speaker: Known,
): Known {
  // Their tier of phones need not be there yet.
  const phones = { name: tierOfSpeaker(speaker.name ?? '', 'phones') };
  const stored = readTierInfos(project, recording.id).filter(({ labeller }) => labeller === null);
  const tiers = [...stored, phones];
  const tier = stored.find(({ name }) => name === phones.name) ?? phones;
  const isPlaced = speakerChannelOf(tiers, tier) !== undefined;
  const channel = channelOf(tiers, tier, recording);
  // With no others to compare with, no channel is sought for a speaker who was given the mix.
  const own = isPlaced ? { channel, ...(channel === undefined && { others: [] }) } : {};
  return withLanguage({ ...speaker, person: speakerOf(tiers, tier), own }, settings, recording.name);
}

function speakersInGrid(grid: Grid, settings: Settings): Speaker[] {
  const spoken = utteranceTiers(grid, settings);
  const chosen = settings.textTier === '' ? spoken : [tierNamed(grid, settings.textTier) ?? []].flat();
  if (chosen.length === 0 && settings.textTier === '') {
    const isTarget = (name: string): boolean => name !== 'words' && name !== 'phones' && name === settings.phoneTier;
    const tiers = ownTiers(grid).filter(
      (tier) =>
        holdsAlignment(tier) && !isTarget(tier.name) && tier.marks.every(({ text, typed }) => typed || text === ''),
    );
    return speakersInTiers(annotationOf({ ...grid, tiers }).tiers, { phones: settings.language === 'phones' });
  }
  const all = spoken.map((tier) => intervalsOf(grid, tier));
  // One speaker among several keeps tiers of their own, so that aligning them erases no one else's.
  return chosen
    .map((tier) => ({
      ...speakerInTier(intervalsOf(grid, tier), all),
      name: stemOf(grid, tier, settings) || undefined,
    }))
    .filter(({ utterances }) => utterances.length > 0);
}

/** What was said in a recording: its tiers of utterances once they have been edited, else its transcript, else its tiers. */
export function speakersOf(
  project: Project,
  recording: Recording,
  settings: Settings,
  fromTranscript = false,
): Speaker[] {
  const grid = readGrid(project, recording.id);
  const readsTranscript = fromTranscript || (settings.textTier === '' && !hasEditedUtterances(grid));
  const transcribed = readsTranscript ? speakersInTranscript(recording.transcript, settings) : [];
  const speakers = transcribed.length > 0 ? transcribed : speakersInGrid(grid, settings);
  return speakers.map((speaker) => withOwnSettings(project, recording, settings, speaker));
}
