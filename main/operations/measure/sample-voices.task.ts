import type { SpeakerRow } from '../../../core/corpus/speaker-table.ts';
import { tokensOf } from '../../../core/measuring/tokens.ts';
import { type VoiceSample, voiceSampleOf } from '../../../core/measuring/voice.ts';
import { withSound } from '../../files/sound.ts';
import { type Packed, pack } from '../../workers/packed.ts';
import { openRecording, partsOf } from './parts.ts';
import type { MeasureInput } from './request.ts';

export interface SampledVoice {
  voice: string;
  speaker: SpeakerRow;
  sample: Packed<VoiceSample>;
}

/** All tiers are heard, so that a vowel's values do not depend on what else is asked for. */
export default async function sampleVoices({ recording, request }: MeasureInput): Promise<SampledVoice[]> {
  const opened = await openRecording(recording);
  const sampled: SampledVoice[] = [];
  for (const { voice, speaker, channel, tokens } of partsOf(
    opened,
    tokensOf(opened.annotation).tokens,
    request.table,
  )) {
    const sample = await withSound({ ...recording, channel }, ({ source }) =>
      voiceSampleOf(source, tokens, request.settings.formantCount),
    );
    sampled.push({ voice, speaker, sample: pack(sample) });
  }
  return sampled;
}
