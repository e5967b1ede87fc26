import { slowDown } from '../../../core/audio/slow-down.ts';
import type { AudioRef } from '../desk.ts';
import { withSource } from '../with-source.ts';

/** `count` samples from sample `first` on, stretched if `speed` is below 1. */
export default function samples(
  input: AudioRef & { first: number; count: number; speed: number },
): Promise<Float32Array> {
  return withSource(input, (source) => {
    const range = source.read(input.first, input.count);
    return input.speed === 1 ? range : slowDown({ samples: range, sampleRate: source.sampleRate }, input.speed);
  });
}

declare module '../pool.ts' {
  interface Tasks {
    samples: typeof samples;
  }
}
