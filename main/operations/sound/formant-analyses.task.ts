import { FormantAnalyser, type FormantAnalysis } from '../../../core/acoustics/formants.ts';
import { pitch } from '../../../core/acoustics/pitch.ts';
import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import { refinedAnalysis } from '../../../core/measuring/candidates.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';

/** Pitch is tracked through this much sound around the vowel. */
const CONTEXT_SECONDS = 0.3;

/** A vowel's tracks at each ceiling, as they would be measured if that were chosen. */
export default function formantAnalyses(
  input: AudioRef & Span & AcousticSettings & { ceilingsHz: number[] },
): Promise<FormantAnalysis[]> {
  return withSound(input, ({ source }) => {
    const { sampleRate } = source;
    const first = toSamples(input.start - CONTEXT_SECONDS, sampleRate);
    const samples = source.read(first, toSamples(input.end + CONTEXT_SECONDS, sampleRate) - first);
    const near = pitch({ samples, sampleRate }, { floorHz: input.pitchFloorHz, ceilingHz: input.pitchCeilingHz });
    const f0 = { ...near, start: near.start + first / sampleRate };
    return new FormantAnalyser(source, { count: input.formantCount })
      .analyse(input.ceilingsHz, input)
      .map((plain) => refinedAnalysis(source, plain, f0, input.formantCount));
  });
}
