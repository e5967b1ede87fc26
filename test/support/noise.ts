import type { Signal } from '../../core/audio/signal.ts';
import { gaussian, seededRandom } from '../../core/dsp/random.ts';

const BABBLE_VOICES = 8;

const power = (samples: Float32Array): number => samples.reduce((sum, x) => sum + x * x, 0) / samples.length;

export function whiteNoise(length: number, seed = 1): Float32Array {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => gaussian(random));
}

/** Eight of `voices` at once, equally loud, each looped from a random place. */
export function babbleNoise(length: number, voices: Signal[], seed = 1): Float32Array {
  const random = seededRandom(seed);
  const babble = new Float32Array(length);
  for (let voice = 0; voice < BABBLE_VOICES; voice++) {
    const { samples } = voices[Math.floor(random() * voices.length)];
    const offset = Math.floor(random() * samples.length);
    const gain = 1 / Math.sqrt(power(samples));
    for (let i = 0; i < length; i++) babble[i] += gain * samples[(offset + i) % samples.length];
  }
  return babble;
}

/** Adds `noise` at a signal-to-noise ratio taken over the whole signal. */
export function addNoise({ samples, sampleRate }: Signal, noise: Float32Array, snrDb: number): Signal {
  const gain = Math.sqrt(power(samples) / power(noise) / 10 ** (snrDb / 10));
  return { samples: samples.map((x, i) => x + gain * noise[i]), sampleRate };
}
