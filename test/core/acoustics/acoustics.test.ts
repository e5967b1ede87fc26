import { describe, expect, it } from 'vitest';
import { formants } from '../../../core/acoustics/formants.ts';
import { intensity } from '../../../core/acoustics/intensity.ts';
import { pitch } from '../../../core/acoustics/pitch.ts';
import { SILENCE_DB, spectrogram } from '../../../core/acoustics/spectrogram.ts';
import { resample } from '../../../core/audio/resample.ts';
import { valueAt } from '../../../core/dsp/track.ts';
import { whiteNoise } from '../../support/noise.ts';
import { hasPraat } from '../../support/praat.ts';
import { agreementWithPraat } from '../../support/praat-agreement.ts';
import { hasShared, speechSet } from '../../support/shared.ts';
import { signalOf, tone, vowel } from '../../support/synthetic.ts';

const FORMANTS_HZ = [600, 1400, 2500, 3500, 4500];

describe('pitch', () => {
  it.each([8000, 44100])('follows a glide at %d Hz, through the blocks of a long sound', (rate) => {
    const seconds = rate === 8000 ? 45 : 2;
    const phase = (time: number) => 2 * Math.PI * (100 * time + (150 * time * time) / seconds);
    const track = pitch(
      signalOf(seconds, rate, (time) => 0.3 * Math.sin(phase(time)) + 0.4 * Math.sin(2 * phase(time))),
    );
    const errors = track.values.map((hz, i) =>
      Math.abs(hz / (100 + (300 * (track.start + i * track.step)) / seconds) - 1),
    );
    expect(Math.max(...errors)).toBeLessThan(0.005);
  });

  it('is undefined in noise, in silence and below the floor', () => {
    for (const samples of [whiteNoise(8000), new Float32Array(8000), tone(50, 0.5).samples])
      expect([...new Set(pitch({ samples, sampleRate: 16000 }).values)]).toEqual([Number.NaN]);
    expect(valueAt(pitch(tone(50, 0.5), { floorHz: 40 }), 0.25)).toBeCloseTo(50, 1);
  });
});

it.each([8000, 11000, 48000])('finds the resonances of a vowel recorded at %d Hz', async (rate) => {
  const tracks = formants(await resample(vowel(100, FORMANTS_HZ, 0.3, 11000), rate));
  for (const i of [0, 1, 2]) expect(Math.abs(valueAt(tracks[i], 0.15) / FORMANTS_HZ[i] - 1)).toBeLessThan(0.04);
});

it('gives a sine its power in dB, whatever its offset', () => {
  const signal = signalOf(0.3, 16000, (time) => 0.3 + 0.2 * Math.SQRT2 * Math.sin(2 * Math.PI * 400 * time));
  expect(valueAt(intensity(signal), 0.15)).toBeCloseTo(80, 2);
});

it('has no frames in a sound shorter than the window', () => {
  const signal = tone(200, 0.02);
  expect([pitch(signal), formants(signal)[0], intensity(signal)].map(({ values }) => values.length)).toEqual([0, 0, 0]);
});

describe('spectrogram', () => {
  const view = {
    start: 0.1,
    step: 0.001,
    columns: 1,
    rows: 500,
    windowSeconds: 0.005,
    maxHz: 5000,
    preEmphasisDbPerOctave: 0,
  };

  it('shows a tone at its frequency and power, 260 Hz wide at 5 ms', () => {
    const column = spectrogram(tone(2005, 0.2, 16000, 0.2 * Math.SQRT2), view);
    const top = Math.max(...column);
    expect(Math.abs(column.indexOf(top) - 200)).toBeLessThanOrEqual(1);
    expect(Math.abs(10 * column.filter((db) => db > top - 3.01).length - 260)).toBeLessThanOrEqual(15);
    expect(10 * Math.log10(column.reduce((sum, db) => sum + 10 * 10 ** (db / 10), 0))).toBeCloseTo(80, 1);
    expect(
      spectrogram(tone(2005, 0.2, 16000, 0.2 * Math.SQRT2), { ...view, preEmphasisDbPerOctave: 6 })[200] - column[200],
    ).toBeCloseTo(6, 1);
  });

  it('shows a click in its own column, and nothing outside the sound or above its Nyquist frequency', () => {
    const picture = spectrogram(
      signalOf(0.2, 8000, (time) => Number(time === 0.125)),
      { ...view, columns: 200, rows: 10 },
    );
    const row = Array.from({ length: 200 }, (_, column) => picture[10 * column + 3]);
    expect(row.indexOf(Math.max(...row))).toBe(25);
    expect([row[199], picture[259]]).toEqual([SILENCE_DB, SILENCE_DB]);
  });
});

it.skipIf(!hasShared || !hasPraat)('agrees with Praat on the vowels of held-out speakers', async () => {
  const agreement = await agreementWithPraat(speechSet('english', 'dev'));
  expect(agreement.vowels).toBeGreaterThan(200);
  for (const key of ['f0', 'f1', 'f2', 'f3', 'intensity'] as const)
    expect(agreement[key], key).toBeGreaterThanOrEqual(0.95);
});
