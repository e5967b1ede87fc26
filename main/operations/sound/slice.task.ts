import { type Slice, spectralSlice } from '../../../core/acoustics/slice.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { type AudioRef, withSound } from '../../files/sound.ts';

export default function slice(input: AudioRef & Span & { windowSeconds: number }): Promise<Slice> {
  return withSound(input, ({ source }) => spectralSlice(source, input, input.windowSeconds));
}
