import { waveformPeaks } from '../../../core/audio/peaks.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';

export default function peaks(input: AudioRef): Promise<Float32Array> {
  return withSound(input, ({ source }) => waveformPeaks(source));
}
