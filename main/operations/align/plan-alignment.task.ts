import { hasImportedLabels, type Targets } from '../../../core/annotation/alignment-changes.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { type Span, tierNamed } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { speakersOf, withOwnSettings } from './project-speakers.ts';
import { type Speaker, speakerTierName } from './speakers.ts';
import { wordsAndPhones } from './store-alignment.ts';

export interface SpeakerPlan extends Speaker {
  targets: Targets;
  tiers: WordsAndPhones;
}

/** A stretch with its own text, for the tiers of `speaker` or else for the plain ones. */
export type Selection = Span & { text: string; speaker?: string };

interface PlanInput {
  recording: number;
  settings: Settings;
  selection?: Selection;
  fromTranscript?: boolean;
}

/** What each speaker said, and the tiers that it goes into as they are just now. */
export default onProject(
  (project, { recording, settings, selection, fromTranscript }: PlanInput): Packed<SpeakerPlan>[] => {
    const read = readRecording(project, recording);
    const speakers: Speaker[] = selection
      ? [withOwnSettings(project, read, settings, { name: selection.speaker, utterances: [selection] })]
      : speakersOf(project, read, settings, fromTranscript);
    if (speakers.length === 0) return [];
    const grid = readGrid(project, recording);
    return speakers.map(({ tier: _, ...speaker }) => {
      const [wordTier, phoneTier] = [settings.wordTier, settings.phoneTier].map((name) =>
        speakerTierName(speaker, name),
      );
      if (hasImportedLabels(tierNamed(grid, phoneTier), selection ?? grid)) {
        throw new InputError(
          `tier "${phoneTier}" has labels from a file, which are left alone. Name other tiers to align into.`,
        );
      }
      const targets = { wordTier, phoneTier, utteranceTier: speaker.name };
      return pack({ ...speaker, targets, tiers: wordsAndPhones(grid, targets) });
    });
  },
);
