import { applyChanges } from '../../../core/annotation/change.ts';
import { wordsAt } from '../../../core/annotation/doubts.ts';
import { pairOfTier, speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { readGrid } from '../../project/grids.ts';
import { readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { SpeakerPlan } from './plan-alignment.task.ts';
import { withOwnSettings } from './project-speakers.ts';
import { planRetyping, type Retyping } from './retyping.ts';
import { wordsAndPhones } from './store-alignment.ts';

export default onProject((project, retyping: Retyping): Packed<SpeakerPlan> => {
  const grid = readGrid(project, retyping.recording);
  const settings = readSettings(project);
  const { targets, utterance, releases } = planRetyping(grid, retyping, settings);
  const others = grid.tiers
    .filter(({ name }) => name !== targets.phoneTier && pairOfTier(name, settings)?.phoneTier === name)
    .flatMap((tier) => wordsAt(grid, tier, grid));
  const speaker = { name: speakerOfTier(targets.phoneTier) || undefined, utterances: [utterance], others };
  return pack({
    ...withOwnSettings(project, readRecording(project, retyping.recording), settings, speaker),
    targets,
    tiers: wordsAndPhones(applyChanges(grid, releases), targets),
  });
});
