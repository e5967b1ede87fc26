import { expect, it } from 'vitest';
import { power } from '../../../build/training/signals.ts';
import { leaksInto, probesOf, withoutLeaks } from '../../../core/acoustics/leakage.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { whiteNoise } from '../../support/noise.ts';

const RATE = 16000;
const LENGTH = 12 * RATE;
const source = (samples: Float32Array) => sourceOf({ samples, sampleRate: RATE });
const during = (from: number, to: number, seed: number) =>
  whiteNoise(LENGTH, seed).map((x, i) => (i >= from * RATE && i < to * RATE ? x : 0));
const [anna, ben] = [during(0, 7, 1), during(5, 12, 2)];
/** A voice as the other microphone has it: 3 ms late, with an echo. */
const leaked = (voice: Float32Array) => voice.map((_, i) => 0.18 * (voice[i - 48] ?? 0) - 0.07 * (voice[i - 170] ?? 0));
const microphone = (own: Float32Array, other: Float32Array, gain = 1) => {
  const leak = leaked(other);
  return source(own.map((x, i) => gain * (x + leak[i])));
};

const leaksOf = (...microphones) => leaksInto(0, probesOf(microphones));
const cleaned = (...microphones) => withoutLeaks(0, microphones, leaksOf(...microphones));

it.each([1, 0.05])('takes 10 dB off the other voice where both talk, with their microphone at a gain of %d', (gain) => {
  const [own, other] = [microphone(anna, ben), microphone(ben, anna, gain)];
  const foreign = (heard) => power(heard.read(5 * RATE, 2 * RATE).map((x, i) => x - anna[5 * RATE + i]));
  expect(foreign(cleaned(own, other))).toBeLessThan(foreign(own) / 10);
});

it('gives the same samples however they are read, and silence outside the recording', () => {
  const [own, other] = [microphone(anna, ben), microphone(ben, anna)];
  const clean = cleaned(own, other);
  expect(clean.read(90_001, 777)).toEqual(clean.read(0, LENGTH).slice(90_001, 90_778));
  expect(clean.read(LENGTH, 500)).toEqual(new Float32Array(500));
});

it('finds no leak between two channels of one microphone, from a dead one, or in a moment of sound', () => {
  const both = microphone(anna, ben);
  expect(leaksOf(both, microphone(anna, ben, 0.3))).toEqual([]);
  expect(leaksOf(both, source(new Float32Array(LENGTH)))).toEqual([]);
  expect(leaksOf(source(anna.slice(0, 4000)), source(ben.slice(-4000)))).toEqual([]);
});

it('takes 10 dB off each of five other voices, all of which every microphone holds', () => {
  const voices = [0, 1, 2, 3, 4, 5].map((i) => during(2 * i, 2 * i + 2, i + 1));
  const leaks = voices.map(leaked);
  const microphones = voices.map((own, c) =>
    source(own.map((x, i) => leaks.reduce((sum, leak, v) => sum + (v === c ? 0 : 0.6 * leak[i]), x))),
  );
  const clean = cleaned(...microphones);
  for (let from = 2.2 * RATE; from < LENGTH; from += 2 * RATE)
    expect(power(clean.read(from, RATE))).toBeLessThan(power(microphones[0].read(from, RATE)) / 10);
});
