import type { Signal } from '../../core/audio/signal.ts';
import { whiteNoise } from './noise.ts';

export function signalOf(seconds: number, sampleRate: number, at: (time: number) => number): Signal {
  const length = Math.round(seconds * sampleRate);
  return { samples: Float32Array.from({ length }, (_, n) => at(n / sampleRate)), sampleRate };
}

export const tone = (hz: number, seconds: number, sampleRate = 16000, amplitude = 0.5): Signal =>
  signalOf(seconds, sampleRate, (time) => amplitude * Math.sin(2 * Math.PI * hz * time));

/** The sound of the files in fixtures/audio: no part of it is like another, so any delay shows. */
export const sweepAt = (time: number): number => 0.5 * Math.sin(2 * Math.PI * (200 * time + 1500 * time * time));

/** y[n] = x[n] + Σ weights[k] y[n − 1 − k]. */
export function allPole(input: Float32Array, weights: number[]): Float32Array {
  const output = new Float64Array(input.length);
  for (let n = 0; n < input.length; n++)
    output[n] = weights.reduce((sum, weight, k) => sum + weight * (output[n - 1 - k] ?? 0), input[n]);
  return Float32Array.from(output);
}

export function resonate(input: Float32Array, hz: number, bandwidthHz: number, sampleRate: number): Float32Array {
  const radius = Math.exp((-Math.PI * bandwidthHz) / sampleRate);
  return allPole(input, [2 * radius * Math.cos((2 * Math.PI * hz) / sampleRate), -radius * radius]);
}

export function withRms(samples: Float32Array, rms: number): Float32Array {
  const gain = rms / Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
  return samples.map((x) => gain * x);
}

/** Pulses with the spectral slope of speech, through resonators. The period is rounded to whole samples. */
export function vowel(f0: number, formantsHz: number[], seconds: number, sampleRate = 16000): Signal {
  const period = Math.round(sampleRate / f0);
  const pulses = Float32Array.from(
    { length: Math.round(seconds * sampleRate) },
    (_, n) => Number(n % period === 0) - 1 / period,
  );
  const sound = formantsHz.reduce(
    (input, hz) => resonate(input, hz, 50 + hz / 25, sampleRate),
    allPole(pulses, [0.97]),
  );
  return { samples: withRms(sound, 0.1), sampleRate };
}

export function concatenate(parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Steady sounds of uneven lengths, in turn two vowels, a hiss and a murmur, with the times at which they change. */
export function plantedChanges(count: number): { signal: Signal; times: number[] } {
  const sampleRate = 16000;
  const sounds = [
    (seconds: number) => vowel(200, [750, 1200, 2600, 3500], seconds).samples,
    (seconds: number) =>
      withRms(resonate(whiteNoise(Math.round(seconds * sampleRate), 1000 * seconds), 5500, 1500, sampleRate), 0.04),
    (seconds: number) => vowel(200, [300, 2300, 3000, 3700], seconds).samples,
    (seconds: number) => withRms(vowel(200, [250], seconds).samples, 0.02),
  ];
  const parts = Array.from({ length: count + 1 }, (_, i) => sounds[i % sounds.length](0.09 + 0.013 * ((i * 3) % 7)));
  const clean = concatenate(parts);
  const noise = whiteNoise(clean.length);
  let length = 0;
  const times = parts.slice(0, -1).map((part) => {
    length += part.length;
    return length / sampleRate;
  });
  return { signal: { samples: clean.map((x, n) => x + 1e-4 * noise[n]), sampleRate }, times };
}

const GLIDING_FORMANTS_HZ = [
  [730, 1090, 2440],
  [270, 2290, 3010],
  [570, 840, 2410],
  [530, 1840, 2480],
  [300, 870, 2240],
];

/** Vowels of about 75 ms whose formants take `glideSeconds` from one to the next, with the middles of those glides. */
export function glidingVowels(count: number, glideSeconds: number, f0: number): { signal: Signal; times: number[] } {
  const sampleRate = 16000;
  const ends = Array.from({ length: count + 1 }, (_, i) => 0.075 * (i + 1) + 0.003 * ((i * 3) % 5));
  const times = ends.slice(0, -1);
  const noise = whiteNoise(Math.round(ends[count] * sampleRate), f0);
  const period = Math.round(sampleRate / f0);
  const source = allPole(
    noise.map((x, n) => Number(n % period === 0) - 1 / period + 0.01 * x),
    [0.9],
  );
  const pasts = [0, 1, 2].map(() => [0, 0]);
  const samples = source.map((excitation, n) => {
    const done = (time: number) => Math.min(1, Math.max(0, (n / sampleRate - time) / glideSeconds + 0.5));
    const place = times.reduce((sum, time) => sum + done(time), 0);
    const [from, to] = [0, 1].map((next) => GLIDING_FORMANTS_HZ[(Math.floor(place) + next) % 5]);
    return pasts.reduce((input, past, k) => {
      const hz = from[k] + (place % 1) * (to[k] - from[k]);
      const radius = Math.exp((-Math.PI * (60 + hz / 25)) / sampleRate);
      const [a, b] = [2 * radius * Math.cos((2 * Math.PI * hz) / sampleRate), -radius * radius];
      past.unshift((1 - a - b) * input + a * past[0] + b * past[1]);
      past.pop();
      return past[0];
    }, excitation);
  });
  return { signal: { samples, sampleRate }, times };
}
