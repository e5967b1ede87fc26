import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { type Span, tierNamed } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Utterance } from './align-input.ts';
import { speakersOf } from './project-speakers.ts';
import { speakerTierName } from './speakers.ts';
import { hasImportedLabels, type Targets, wordsAndPhones } from './store-alignment.ts';

export interface SpeakerPlan {
  utterances: Utterance[];
  targets: Targets;
  tiers: WordsAndPhones;
}

interface PlanInput {
  recording: number;
  settings: Settings;
  selection?: Span & Utterance;
}

/** What each speaker said, and the tiers that it goes into as they are just now. */
export default onProject((project, { recording, settings, selection }: PlanInput): Packed<SpeakerPlan>[] => {
  const speakers = selection
    ? [{ utterances: [selection] }]
    : speakersOf(project, readRecording(project, recording), settings);
  if (speakers.length === 0) return [];
  const grid = readGrid(project, recording);
  return speakers.map(({ utterances }, index) => {
    const [wordTier, phoneTier] = [settings.wordTier, settings.phoneTier].map((name) =>
      speakerTierName(speakers, index, name),
    );
    if (hasImportedLabels(tierNamed(grid, phoneTier), selection ?? grid)) {
      throw new InputError(
        `tier "${phoneTier}" has labels from a file, which are left alone. Name other tiers to align into.`,
      );
    }
    const targets = { wordTier, phoneTier };
    return pack({ utterances, targets, tiers: wordsAndPhones(grid, targets) });
  });
});
