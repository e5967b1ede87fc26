import { toShades } from '../../../core/acoustics/shades.ts';
import { spectrogram as analyse, type SpectrogramOptions } from '../../../core/acoustics/spectrogram.ts';
import { toSamples } from '../../../core/audio/signal.ts';
import type { AudioRef } from '../../files/sound.ts';
import { withSound } from '../../files/sound.ts';

/** Reads only the samples that the columns cover. */
export default function spectrogram(input: AudioRef & SpectrogramOptions): Promise<Uint8Array> {
  return withSound(input, ({ source: { read, sampleRate } }) => {
    const margin = 2 * input.windowSeconds;
    const first = toSamples(input.start - margin, sampleRate);
    const samples = read(first, toSamples(input.columns * input.step + 2 * margin, sampleRate));
    return toShades(
      analyse({ samples, sampleRate }, { ...input, start: input.start - first / sampleRate }),
      input.rows,
    );
  });
}
