import type { AudioRef } from '../../files/sound.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignSettings } from './align-input.ts';
import alignUtterances, { type Aligned } from './align-utterances.task.ts';
import type { SpeakerPlan } from './plan-alignment.task.ts';
import { basisOf, type SpeakerAlignment } from './store-alignment.ts';

/** Aligns one speaker of a project's recording, around what is checked in that speaker's tiers. */
export default async function alignSpeaker(
  { plan, ...input }: AlignSettings & AudioRef & { plan: Packed<SpeakerPlan> },
  progress: Progress,
): Promise<Pick<Aligned, 'warnings' | 'guessed' | 'kept'> & { result: Packed<SpeakerAlignment> }> {
  const { utterances, targets, tiers } = unpack(plan);
  const aligned = await alignUtterances({ ...input, utterances, tiers }, progress);
  const { warnings, guessed, kept } = aligned;
  return { warnings, guessed, kept, result: pack({ aligned, targets, basis: basisOf(tiers) }) };
}
