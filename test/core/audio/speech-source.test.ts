import { expect, it } from 'vitest';
import { byteSourceOf } from '../../../core/audio/bytes.ts';
import { pcmReader } from '../../../core/audio/pcm.ts';
import { resample } from '../../../core/audio/resample.ts';
import { speechSource } from '../../../core/audio/speech-source.ts';
import { wavLayout } from '../../../core/audio/wav.ts';
import { encodeWav } from '../../../core/audio/wav-writer.ts';
import { chunk, formatChunk, wav, wavOf } from '../../support/containers.ts';
import { whiteNoise } from '../../support/noise.ts';
import { tone } from '../../support/synthetic.ts';

function readerOf(channels: Float32Array[], rate?: number) {
  const source = byteSourceOf(wavOf(channels, rate));
  return { ...pcmReader(source, wavLayout(source, 'a'), 'a'), close() {} };
}
const greatestGap = (a: Float32Array, b: Float32Array) =>
  a.reduce((most, x, n) => Math.max(most, Math.abs(x - b[n])), 0);

it.each([8000, 11025, 22051, 44100, 96000])('resamples from %d Hz with no delay', async (rate) => {
  const { samples } = await resample(tone(1000, 3, rate), 16000);
  expect(samples.length).toBe(48000);
  expect(greatestGap(samples.subarray(200, -200), tone(1000, 3).samples.subarray(200))).toBeLessThan(1e-3);
});

it('removes what the new rate cannot hold', async () => {
  const { samples } = await resample(tone(9000, 0.5, 44100), 16000);
  expect(greatestGap(samples.subarray(200, -200), new Float32Array(8000))).toBeLessThan(1e-3);
});

it('gives the same samples whatever the range', async () => {
  const source = await speechSource(readerOf([whiteNoise(100_000)], 44100), 16000);
  const whole = source.read(0, source.length);
  for (const start of [1, 159, 160, 20_001]) expect(source.read(start, 999)).toEqual(whole.slice(start, start + 999));
  expect([...source.read(-2, 3)]).toEqual([0, 0, whole[0]]);
  expect([...source.read(source.length - 1, 2)]).toEqual([whole.at(-1), 0]);
});

const speech = tone(300, 0.5).samples;
const other = tone(470, 0.5).samples;
it.each([
  ['speech on the second channel only', [new Float32Array(8000), speech], speech],
  ['opposite phase', [speech, speech.map((x) => -x)], speech],
  ['two speakers', [speech, other], speech.map((x, n) => (x + other[n]) / 2)],
])('mixes %s', async (_, channels, expected) => {
  expect(greatestGap((await speechSource(readerOf(channels), 16000)).read(0, 8000), expected)).toBeLessThan(1e-6);
});

it('takes the channel asked for, and names one that is not there', async () => {
  expect((await speechSource(readerOf([speech, other]), 16000, 1)).read(0, 8000)).toEqual(other);
  await expect(speechSource(readerOf([speech]), 16000, 1)).rejects.toThrow('no channel 2');
});

it('writes WAV as its specification lays it out', () => {
  const expected = wav(formatChunk(1, 16), chunk('data', new Uint8Array(Int16Array.of(16384, -32768, 32767).buffer)));
  expect(Buffer.from(encodeWav({ samples: Float32Array.of(0.5, -2, 1), sampleRate: 16000 }))).toEqual(expected);
});
