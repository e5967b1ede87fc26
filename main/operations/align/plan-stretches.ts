import type { Targets } from '../../../core/annotation/alignment-changes.ts';
import { wordsAt } from '../../../core/annotation/doubts.ts';
import type { WordsAndPhones } from '../../../core/annotation/labelled-words.ts';
import { pairOfTier, speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import type { Project } from '../../project/project.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import type { Utterance } from './align-input.ts';
import { withOwnSettings } from './project-speakers.ts';
import type { Speaker } from './speakers.ts';
import { wordsAndPhones } from './store-alignment.ts';

export interface SpeakerPlan extends Speaker {
  targets: Targets;
  tiers: WordsAndPhones;
}

/** The plan for aligning a few stretches of one speaker's tiers anew, on their channel and in their language. */
export function planOfStretches(
  project: Project,
  recording: number,
  grid: Grid,
  targets: Targets,
  utterances: Utterance[],
): Packed<SpeakerPlan> {
  const settings = readSettings(project);
  const others = grid.tiers
    .filter(({ name }) => name !== targets.phoneTier && pairOfTier(name, settings)?.phoneTier === name)
    .flatMap((tier) => wordsAt(grid, tier, grid));
  const speaker = { name: speakerOfTier(targets.phoneTier) || undefined, utterances, others };
  return pack({
    ...withOwnSettings(project, readRecording(project, recording), settings, speaker),
    targets,
    tiers: wordsAndPhones(grid, targets),
  });
}
