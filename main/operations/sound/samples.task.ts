import { slowDown } from '../../../core/audio/slow-down.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';

/** `count` samples from sample `first` on, stretched if `speed` is below 1. */
export default function samples(
  input: AudioRef & { first: number; count: number; speed: number },
): Promise<Float32Array> {
  return withSound(input, ({ source }) => {
    const range = source.read(input.first, input.count);
    return input.speed === 1 ? range : slowDown({ samples: range, sampleRate: source.sampleRate }, input.speed);
  });
}
