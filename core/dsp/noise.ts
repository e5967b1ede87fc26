import { type Signal, type SignalSource, sourceOf } from '../audio/signal.ts';
import { gaussian, seededRandom } from './random.ts';

const BABBLE_VOICES = 8;
const BLOCK_SAMPLES = 1 << 18;

export function whiteNoise(length: number, seed = 1): Float32Array {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => gaussian(random));
}

/** About the mean, since a DC offset is no sound. */
export function powerOf({ length, read }: SignalSource): number {
  let [sum, squares] = [0, 0];
  for (let first = 0; first < length; first += BLOCK_SAMPLES)
    for (const sample of read(first, Math.min(BLOCK_SAMPLES, length - first))) {
      sum += sample;
      squares += sample * sample;
    }
  return length > 0 ? Math.max(0, squares / length - (sum / length) ** 2) : 0;
}

/** A source of `length` samples that goes round and round `samples`, from `offset` on. */
export function looped(
  samples: Float32Array,
  offset: number,
  { length, sampleRate }: Omit<SignalSource, 'read'>,
): SignalSource {
  return {
    sampleRate,
    length,
    read(start: number, count: number): Float32Array {
      const range = new Float32Array(count);
      for (let n = Math.max(0, start); n < Math.min(length, start + count); n++)
        range[n - start] = samples[(offset + n) % samples.length];
      return range;
    },
  };
}

/** The sum of two sources, with the noise `snrDb` below the speech in power over their whole length. */
export function withNoise(speech: SignalSource, noise: SignalSource, snrDb: number): SignalSource {
  const noisePower = powerOf(noise);
  const gain = noisePower > 0 ? Math.sqrt(powerOf(speech) / noisePower / 10 ** (snrDb / 10)) : 0;
  return {
    ...speech,
    read(start: number, count: number): Float32Array {
      const [samples, added] = [speech.read(start, count), noise.read(start, count)];
      for (let i = 0; i < count; i++) samples[i] += gain * added[i];
      return samples;
    },
  };
}

/** Eight of `voices` at once and equally loud, each looped from a random place. */
export function babbleNoise(length: number, voices: readonly Signal[], seed = 1): Float32Array {
  const random = seededRandom(seed);
  const babble = new Float32Array(length);
  for (let index = 0; index < BABBLE_VOICES; index++) {
    const signal = voices[Math.floor(random() * voices.length)];
    const { samples } = signal;
    const [offset, level] = [Math.floor(random() * samples.length), Math.sqrt(powerOf(sourceOf(signal)))];
    if (level > 0) for (let i = 0; i < length; i++) babble[i] += samples[(offset + i) % samples.length] / level;
  }
  return babble;
}
