import { narrowStops } from '../../../core/aligners/releases.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import type { NarrowStop } from '../../../core/annotation/split-stops.ts';
import type { AudioRef } from '../../files/sound.ts';
import { type Packed, pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { type AlignSettings, networkFor } from './align-input.ts';
import { withOwnSpeech } from './own-speech.ts';
import type { SpeakerPlan } from './plan-alignment.task.ts';

export interface TierStops {
  tier: string;
  stops: NarrowStop[];
}

/** The stops of each speaker's tier, as their own channel shows them. */
export default async function findReleases(
  { plans, ...input }: AudioRef & Pick<AlignSettings, 'model'> & { plans: Packed<SpeakerPlan>[] },
  progress: Progress,
): Promise<Packed<TierStops[]>> {
  const found: TierStops[] = [];
  for (const [index, { targets, tiers, others, own }] of plans.map(unpack).entries()) {
    const phones = segmentsOf(tiers.phones, tiers.end);
    const stops = await withOwnSpeech({ ...input, others, ...own }, async ({ source }) =>
      narrowStops(source, phones, networkFor(input), (done) => progress((index + done) / plans.length)),
    );
    found.push({ tier: targets.phoneTier, stops });
  }
  return pack(found);
}
