import type { InferResponseType } from 'hono/client';
import type { AcousticSettings } from '../../../core/acoustics/settings.ts';
import type { SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import type { Track } from '../../../core/dsp/track.ts';
import { buffer, recordingRoutes } from '../../api/client.ts';
import { fetchBytes } from '../../api/courier.ts';
import type { Recording } from '../../api/types.ts';
import type { OwnMeasures } from '../own-measures.ts';
import { aboutSound } from './samples.ts';
import { Latest } from './source.ts';

/** In a longer view, a spectrogram or a track would be a blur. */
export const LONGEST_ANALYSED_SECONDS = 30;

/** A view at rest fetches its own, which is a little sooner; one that moves has no time to. */
export const spectrogram: Latest<SpectrogramOptions & { isMoving?: boolean }, Uint8Array> = new Latest(
  async (recording, { isMoving, ...options }) => {
    const [route, request] = [recordingRoutes.spectrogram, aboutSound(recording, options)];
    return new Uint8Array(await (isMoving ? fetchBytes(route, request) : buffer(route.$post(request))));
  },
);

export interface Tracks {
  pitch?: Track;
  formants: Track[];
  intensity?: Track;
  pulses: number[];
}

export type TracksRequest = Span & AcousticSettings & Record<keyof Tracks, boolean> & OwnMeasures;

export function trackOf({ start, step, values }: { start: number; step: number; values: (number | null)[] }): Track {
  return { start, step, values: new Float32Array(values.map((value) => value ?? Number.NaN)) };
}

export async function fetchTracks(recording: Recording, request: TracksRequest): Promise<Tracks> {
  const bytes = await fetchBytes(recordingRoutes.tracks, aboutSound(recording, request));
  const found: InferResponseType<typeof recordingRoutes.tracks.$post> = JSON.parse(new TextDecoder().decode(bytes));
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

const MOST_AHEAD_SECONDS = 10;

/** Has the tracks fetched unless they are at hand. A view that is moving on gets as much again ahead of it. */
export function wishTracks(wanted: TracksRequest): void {
  const held = tracks.held?.request;
  const isAlike = held && JSON.stringify({ ...held, start: wanted.start, end: wanted.end }) === JSON.stringify(wanted);
  if (isAlike && held.start <= wanted.start && held.end >= wanted.end) return;
  const ahead =
    isAlike && held.start < wanted.end && held.end > wanted.start
      ? Math.min(MOST_AHEAD_SECONDS, wanted.end - wanted.start)
      : 0;
  tracks.wish({
    ...wanted,
    start: wanted.start - (held && wanted.start < held.start ? ahead : 0),
    end: wanted.end + (held && wanted.end > held.end ? ahead : 0),
  });
}
