import { beforeAll, expect, it } from 'vitest';
import { microphonesOf } from '../../../core/acoustics/crosstalk.ts';
import { speechChannels, timeCodeChannels } from '../../../core/audio/speech-source.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { whiteNoise } from '../../support/noise.ts';
import { speak } from '../../support/synthetic-speech.ts';

let sampleRate: number;
/** Three people, who speak one after another. */
let voices: Float32Array[];

beforeAll(async () => {
  const spoken = [];
  for (const text of ['The north wind and the sun.', 'Which of them was stronger?', 'A traveller came along.'])
    spoken.push(await speak(text));
  sampleRate = spoken[0].signal.sampleRate;
  voices = spoken.map(({ signal }, i) => {
    const samples = new Float32Array(10 * sampleRate);
    samples.set(signal.samples, (3 * i + 0.5) * sampleRate);
    return samples;
  });
});

const mix = (parts: Float32Array[], ...gains: number[]) =>
  parts[0].map((_, n) => gains.reduce((sum, gain, i) => sum + gain * parts[i][n], 0));

function microphones(count: number, leak: number): Float32Array[] {
  const gainsOf = (own: number) => voices.map((_, i) => (i >= count ? 0 : i === own ? 1 : leak));
  return voices
    .slice(0, count)
    .map((_, own) => mix([...voices, whiteNoise(voices[0].length, own + 1)], ...gainsOf(own), 3e-4));
}

const readerOf = (channels: Float32Array[], rate = sampleRate) => ({
  info: {
    sampleRate: rate,
    channels: channels.length,
    frames: channels[0].length,
    duration: channels[0].length / rate,
    format: '',
  },
  read: (start: number, count: number) => channels.map((samples) => samples.slice(start, start + count)),
});

const found = (...channels: Float32Array[]) => microphonesOf(readerOf(channels)).map(({ channel }) => channel);

/** Biphase marks: a change at each bit, and another within a one. The edges are rounded, as by a camera's input. */
function timeCode(length: number, rate: number, framesPerSecond: number, level: number): Float32Array {
  const random = seededRandom(3);
  let [sign, half, isOne, smooth] = [1, -1, false, 0];
  return new Float32Array(length).map((_, n) => {
    const now = Math.floor((n * 160 * framesPerSecond) / rate);
    if (now !== half && now % 2 === 0) [sign, isOne] = [-sign, random() < 0.35];
    else if (now !== half && isOne) sign = -sign;
    half = now;
    smooth += 0.6 * (sign * level - smooth);
    return smooth;
  });
}

it.each([0.03, 0.16, 0.3])('takes no mix for a microphone, wherever it lies, with a leak of %d', (leak) => {
  const [a, b] = microphones(2, leak);
  const sum = mix([a, b], 0.5, 0.5);
  expect(found(sum, sum, a, b)).toEqual([2, 3]);
  expect(found(a, sum, b)).toEqual([0, 2]);
  expect(found(mix([a, b], 0.8, 0.3), mix([a, b], 0.3, 0.8), a, b)).toEqual([2, 3]);
  const three = microphones(3, leak);
  expect(found(mix(three, 0.5, 0.2, 0.4), ...three)).toEqual([1, 2, 3]);
});

it('takes the first of two copies, and a mix that alone has a speaker', () => {
  const [a, b] = microphones(2, 0.1);
  expect(found(a, b, mix([a], 0.25), mix([b], 0.25))).toEqual([0, 1]);
  expect(found(mix([a, b], 0.5, 0.5), a)).toEqual([0, 1]);
});

it.each([
  [24, 0.5],
  [25, 0.02],
  [30, 0.9],
])('leaves time code of %i frames a second out of the mix and the microphones', (frames, level) => {
  const [a, b] = microphones(2, 0.1);
  const code = timeCode(a.length, sampleRate, frames, level);
  const late = code.slice().fill(0, 0, 4 * sampleRate);
  for (const one of [code, late]) {
    expect(speechChannels(readerOf([one, a]))).toEqual([1]);
    expect(found(a, one, b)).toEqual([0, 2]);
  }
  expect(speechChannels(readerOf([a, timeCode(a.length, 48000, frames, level)], 48000))).toEqual([0]);
});

it('leaves out a line-up tone, but no held vowel, noise or channel that is all there is', () => {
  const [a] = microphones(2, 0.1);
  const tone = (hz: number) => a.map((_, n) => 0.1 * Math.sin((2 * Math.PI * hz * n) / sampleRate));
  expect(speechChannels(readerOf([tone(1000), a, tone(220), mix([whiteNoise(a.length, 9)], 0.05)]))).toEqual([1, 2, 3]);
  const random = seededRandom(1);
  expect(timeCodeChannels(readerOf([a, a.map(() => 1e-4 * random())]))).toEqual([]);
  expect(speechChannels(readerOf([tone(1000), new Float32Array(a.length)]))).toEqual([0]);
});
