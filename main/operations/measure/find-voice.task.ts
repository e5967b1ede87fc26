import { givenSettings } from '../../../core/corpus/speaker-table.ts';
import { type Voice, voiceOf } from '../../../core/measuring/voice.ts';
import { unpack } from '../../workers/packed.ts';
import type { MeasureRequest } from './request.ts';
import type { SampledVoice } from './sample-voices.task.ts';

export default function findVoice({ sampled, request }: { sampled: SampledVoice[]; request: MeasureRequest }): Voice {
  const { auto, settings } = request;
  const given = { ...auto, ...givenSettings(sampled[0].speaker), formantCount: settings.formantCount };
  return voiceOf(
    sampled.map(({ sample }) => unpack(sample)),
    given,
    settings,
  );
}
