import { waveformPeaks } from '../../../core/audio/peaks.ts';
import type { AudioRef } from '../desk.ts';
import { withSource } from '../with-source.ts';

export default function peaks(input: AudioRef): Promise<Float32Array> {
  return withSource(input, waveformPeaks);
}

declare module '../pool.ts' {
  interface Tasks {
    peaks: typeof peaks;
  }
}
