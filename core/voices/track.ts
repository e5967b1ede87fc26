// The linear map from Whisper's features to voices, and what it makes of a recording.
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import type { Whisper } from '../whisper/whisper.ts';
import { FEATURE_WIDTH, STEP_SECONDS, stepCount, voiceFeatures } from './features.ts';

export const EMBEDDING_WIDTH = 48;
/** What follows the embedding in each step: about 1 if someone speaks, and if a second person does. */
export const [SPEECH, OVERLAP]: number[] = [EMBEDDING_WIDTH, EMBEDDING_WIDTH + 1];
export const TRACK_WIDTH: number = EMBEDDING_WIDTH + 2;

/** For each value of a step, its weights and then its bias. */
export type VoiceMap = Float32Array;
export const MAP_ROW: number = FEATURE_WIDTH + 1;

/**
 * `TRACK_WIDTH` values for each step of a recording. Over a second of one person's speech, the mean of the embeddings
 * varies by about 1 in each direction.
 */
export type VoiceTrack = Float32Array;

export function mapFeatures(features: Float32Array, map: VoiceMap): VoiceTrack {
  const track = new Float32Array((features.length / FEATURE_WIDTH) * TRACK_WIDTH);
  for (let from = 0, to = 0; from < features.length; from += FEATURE_WIDTH) {
    for (let row = 0; row < map.length; row += MAP_ROW) {
      let sum = map[row + FEATURE_WIDTH];
      for (let i = 0; i < FEATURE_WIDTH; i++) sum += map[row + i] * features[from + i];
      track[to++] = sum;
    }
  }
  return track;
}

export async function voiceTrack(
  source: SignalSource,
  whisper: Pick<Whisper, 'encode'>,
  map: VoiceMap,
  progress?: (fraction: number) => void,
): Promise<VoiceTrack> {
  const track = new Float32Array(stepCount(source) * TRACK_WIDTH);
  for await (const { firstStep, features } of voiceFeatures(source, whisper, progress))
    track.set(mapFeatures(features, map), firstStep * TRACK_WIDTH);
  return track;
}

export const embeddingAt = (track: VoiceTrack, step: number): Float32Array =>
  track.subarray(step * TRACK_WIDTH, step * TRACK_WIDTH + EMBEDDING_WIDTH);

/** From 0 to 1, and 0 outside the recording. */
export const speechAt = (track: VoiceTrack, step: number): number =>
  Math.max(0, Math.min(1, track[step * TRACK_WIDTH + SPEECH] ?? 0));

const OVERLAP_REACH = 2;
const LEAST_OVERLAP = 0.3;

/** Whether two people seem to speak at once, judged over half a second. */
export function isOverlapAt(track: VoiceTrack, step: number): boolean {
  let sum = 0;
  for (let at = step - OVERLAP_REACH; at <= step + OVERLAP_REACH; at++) sum += track[at * TRACK_WIDTH + OVERLAP] ?? 0;
  return sum > LEAST_OVERLAP * (2 * OVERLAP_REACH + 1);
}

/** The steps that a span reaches into. */
export function stepsOf(track: VoiceTrack, { start, end }: Span): number[] {
  const first = Math.max(0, Math.floor(start / STEP_SECONDS + 1e-6));
  const last = Math.min(track.length / TRACK_WIDTH, Math.ceil(end / STEP_SECONDS - 1e-6));
  return Array.from({ length: Math.max(0, last - first) }, (_, index) => first + index);
}

/** The time at which a step begins, in whole milliseconds. */
export const timeOfStep = (step: number): number => Math.round(step * STEP_SECONDS * 1000) / 1000;
