import type { SignalSource } from '../../audio/signal.ts';
import type { Sound } from '../../phones/articulation.ts';
import type { SearchTuning } from './tuning.ts';

/** Boundaries are scored and placed at steps of this length, whatever the length of a model's frames. */
export const TICK_SECONDS = 0.005;
/** The search scores each phone as its first, middle and last third. */
export const THIRDS = 3;
/** How many cepstral coefficients a model gives with each frame. */
export const CEPSTRA = 13;

/** A weighted sum of some of a model's outputs in a frame. */
export interface ClassMixture {
  outputs: Int32Array;
  weights: Float32Array;
}

/** Where a model has the probabilities of a sound, or of silence, among the outputs of a frame. */
export interface ClassOutputs {
  /** That the frame is in each of its states. Silence has one. */
  states: readonly number[];
  /** That it ends, and that it begins, if there is a boundary in the frame. */
  ends: number;
  begins: number;
}

/** A sound that a model tells from the others. */
export interface SoundClass extends ClassOutputs {
  ipa: string;
  sound: Sound;
  /** Its typical length. */
  seconds: number;
}

/** What a model gives for a run of frames. */
export interface FrameScores {
  firstFrame: number;
  /** Per tick, the log odds of a boundary, and of one in a narrow transcription. */
  boundary: Float32Array;
  narrow: Float32Array;
  /** `CEPSTRA` values per frame, for the phone models that are fitted to a corpus. */
  cepstra: Float32Array;
  /** Per frame, the log probability that the right state is expected to have: minus the entropy. */
  expected: Float32Array;
  /** Where a model is a mixture of two: per tick, the difference of their chances of a boundary; per frame, how unlike their states are. */
  dissent?: { boundary: Float32Array; states: Float32Array };
  /** Per frame, the log of `floor` plus the mixture. */
  logMixture(mixture: ClassMixture, floor: number): Float32Array;
}

/** All that the search knows of sound. */
export interface AcousticModel {
  /** A whole number of ticks. */
  readonly frameSeconds: number;
  readonly statesPerPhone: number;
  readonly classes: readonly SoundClass[];
  readonly silence: ClassOutputs;
  readonly tuning: SearchTuning;
  /** How far its boundary odds are believed, and the weights that turn a boundary's cues into its confidence. */
  readonly calibration: { readonly trust: number; readonly aligned: readonly number[] };
  /** How many frames it scores at a time. The search may change its mind about the last two such blocks. */
  readonly blockFrames: number;
  frameCount(source: SignalSource): number;
  /** The scores of frames `from` to `to`, each block when it is asked for, so that an hour is never in memory. */
  posteriors(source: SignalSource, from: number, to: number): Iterable<FrameScores>;
}

export function framesIn({ frameSeconds }: AcousticModel, seconds: number): number {
  return Math.round(seconds / frameSeconds);
}

export function ticksPerFrameOf({ frameSeconds }: AcousticModel): number {
  return Math.round(frameSeconds / TICK_SECONDS);
}
