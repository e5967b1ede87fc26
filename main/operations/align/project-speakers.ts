import { annotationOf } from '../../../core/annotation/exchange.ts';
import type { Tier } from '../../../core/annotation/tier.ts';
import { readGrid } from '../../project/grids.ts';
import type { Project } from '../../project/project.ts';
import type { Recording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { type Speaker, speakersInTiers, speakersInTranscript } from './speakers.ts';

/** What was said in a recording: its transcript, or else the tiers that a person or a file labelled. */
export function speakersOf(project: Project, recording: Recording, settings: Settings): Speaker[] {
  const { textTier, language } = settings;
  const phones = language === 'phones';
  const transcribed = textTier === '' ? speakersInTranscript(recording.transcript, { phones }) : [];
  if (transcribed.length > 0) return transcribed;
  const grid = readGrid(project, recording.id);
  const isText = ({ name, marks }: Tier): boolean =>
    name === textTier || (!isTarget(name, settings) && marks.every(({ text, typed }) => typed || text === ''));
  const { tiers } = annotationOf({ ...grid, tiers: grid.tiers.filter(isText) });
  const all = speakersInTiers(tiers, { phones });
  if (textTier === '') return all;
  // One speaker among several keeps tiers of their own, so that aligning them erases no one else's.
  const among = all.filter(({ name }) => name === textTier);
  return among.length > 0 ? among : speakersInTiers(tiers, { tier: textTier, phones });
}

/** Whether the project has another name than the usual for its words or phones, and this is such a tier. */
function isTarget(name: string, { wordTier, phoneTier }: Settings): boolean {
  return [wordTier, phoneTier].some(
    (own) => !/^(words|phones)$/.test(own) && (name === own || name.endsWith(` - ${own}`)),
  );
}
