import { formants } from '../../../core/acoustics/formants.ts';
import { intensity } from '../../../core/acoustics/intensity.ts';
import { pitch } from '../../../core/acoustics/pitch.ts';
import { pulses } from '../../../core/acoustics/pulses.ts';
import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import type { Track } from '../../../core/dsp/track.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';

export interface Tracks {
  pitch?: Track;
  formants?: Track[];
  intensity?: Track;
  /** The times of the glottal pulses. */
  pulses?: number[];
}

/** Sound beyond the view, so that the pitch path and its idea of silence do not change with the zoom. */
const CONTEXT_SECONDS = 1;

export default function tracks(
  input: AudioRef & Span & AcousticSettings & Partial<Record<keyof Tracks, boolean>>,
): Promise<Tracks> {
  return withSound(input, ({ source: { read, sampleRate, length } }) => {
    const first = Math.min(length, Math.max(0, toSamples(input.start - CONTEXT_SECONDS, sampleRate)));
    const last = Math.max(first, Math.min(length, toSamples(input.end + CONTEXT_SECONDS, sampleRate)));
    const signal = { samples: read(first, last - first), sampleRate };
    const placed = (track: Track): Track => ({ ...track, start: track.start + first / sampleRate });
    const floorHz = input.pitchFloorHz;
    const f0 = input.pitch || input.pulses ? pitch(signal, { floorHz, ceilingHz: input.pitchCeilingHz }) : undefined;
    return {
      pitch: f0 && input.pitch ? placed(f0) : undefined,
      formants: input.formants
        ? formants(signal, { ceilingHz: input.formantCeilingHz, count: input.formantCount }).map(placed)
        : undefined,
      intensity: input.intensity ? placed(intensity(signal, { floorHz })) : undefined,
      pulses: f0 && input.pulses ? pulses(signal, f0).map((time) => time + first / sampleRate) : undefined,
    };
  });
}
