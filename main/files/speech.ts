import { SAMPLE_RATE } from '../../core/neural/input.ts';
import { type AudioRef, type Sound, withSound } from './sound.ts';

/** A recording as the learned methods hear it. */
export function withSpeech<Result>(audio: AudioRef, work: (sound: Sound) => Result | Promise<Result>): Promise<Result> {
  return withSound(audio, work, SAMPLE_RATE);
}
