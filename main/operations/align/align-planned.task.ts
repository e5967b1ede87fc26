import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import type { AlignInput } from './align-input.ts';
import { alignSpeakers } from './align-speakers.ts';
import type { Aligned } from './align-utterances.task.ts';
import type { SpeakerPlan } from './plan-alignment.task.ts';
import { basisOf, type SpeakerAlignment } from './store-alignment.ts';

/** Aligns the speakers of a project's recording, each around what is checked in their tiers. */
export default async function alignPlanned(
  { plans, ...input }: Omit<AlignInput, 'utterances' | 'tiers'> & { plans: Packed<SpeakerPlan>[] },
  progress: Progress,
): Promise<(Pick<Aligned, 'warnings' | 'guessed' | 'kept'> & { result: Packed<SpeakerAlignment> })[]> {
  const speakers = plans.map(unpack);
  return (await alignSpeakers(input, speakers, progress)).map((aligned, index) => {
    const [{ warnings, guessed, kept }, { targets, tiers }] = [aligned, speakers[index]];
    return { warnings, guessed, kept, result: pack({ aligned, targets, basis: basisOf(tiers) }) };
  });
}
