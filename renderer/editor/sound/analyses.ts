import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { Track } from '../../../core/dsp/track.ts';
import { buffer, json, recordingRoutes } from '../../api/client.ts';
import type { Recording } from '../../api/types.ts';
import { aboutSound } from './samples.ts';
import { Latest } from './source.ts';

/** In a longer view, a spectrogram or a track would be a blur. */
export const LONGEST_ANALYSED_SECONDS = 30;

export const spectrogram: Latest<SpectrogramOptions, Uint8Array> = new Latest(
  async (recording, request) =>
    new Uint8Array(await buffer(recordingRoutes.spectrogram.$post(aboutSound(recording, request)))),
);

export interface Tracks {
  pitch?: Track;
  formants: Track[];
  intensity?: Track;
  pulses: number[];
}

export type TracksRequest = Span & AcousticSettings & Record<keyof Tracks, boolean>;

export function trackOf({ start, step, values }: { start: number; step: number; values: (number | null)[] }): Track {
  return { start, step, values: Float32Array.from(values, (value) => value ?? Number.NaN) };
}

export async function fetchTracks(recording: Recording, request: TracksRequest): Promise<Tracks> {
  const found = await json(recordingRoutes.tracks.$post(aboutSound(recording, request)));
  return {
    pitch: found.pitch ? trackOf(found.pitch) : undefined,
    formants: found.formants.map(trackOf),
    intensity: found.intensity ? trackOf(found.intensity) : undefined,
    pulses: found.pulses,
  };
}

export const tracks: Latest<TracksRequest, Tracks> = new Latest(fetchTracks);

/** Tracks are asked for in whole seconds, so that small scrolls need nothing new. */
export function wholeSeconds({ start, end }: Span): Span {
  return { start: Math.floor(start), end: Math.max(Math.floor(start) + 1, Math.ceil(end)) };
}
