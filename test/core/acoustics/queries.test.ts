import { describe, expect, it } from 'vitest';
import { formants } from '../../../core/acoustics/formants.ts';
import { intensity } from '../../../core/acoustics/intensity.ts';
import { meanLevelOver, meanOver } from '../../../core/acoustics/means.ts';
import { pitch } from '../../../core/acoustics/pitch.ts';
import { pulses } from '../../../core/acoustics/pulses.ts';
import { spectralSlice } from '../../../core/acoustics/slice.ts';
import { intervalTier } from '../../../core/annotation/annotation.ts';
import { broadClassOf } from '../../../core/phones/classes.ts';
import { whiteNoise } from '../../support/noise.ts';
import { hasPraat, praatString, runPraat } from '../../support/praat.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';
import { signalOf, tone } from '../../support/synthetic.ts';

describe('a mean over a span', () => {
  const track = { start: 0.05, step: 0.1, values: Float32Array.of(60, 70, Number.NaN, 80) };

  it('weighs frames by their share of it, and passes over undefined ones', () => {
    expect(meanOver(track, { start: 0.075, end: 0.2 })).toBeCloseTo(68);
    expect(meanOver(track, { start: 0.1, end: 9 })).toBeCloseTo(75);
    expect(meanOver(track, { start: 0.21, end: 0.29 })).toBeNaN();
    expect(meanOver(track, { start: 0.075, end: 0.075 })).toBeCloseTo(62.5);
  });

  it('is of the energy for a level', () => {
    expect(meanLevelOver(track, { start: 0, end: 0.2 })).toBeCloseTo(10 * Math.log10(5.5e6));
  });
});

describe('a spectral slice', () => {
  it.each([0, 0.1, 2])('of %d s of a tone peaks at its frequency, and holds its power', (seconds) => {
    const { stepHz, levels } = spectralSlice(tone(1250, 3), { start: 0.5, end: 0.5 + seconds }, 0.005);
    expect(levels.indexOf(Math.max(...levels)) * stepHz).toBe(1250);
    const power = levels.reduce((sum, db) => sum + 10 ** (db / 10) * stepHz, 0) * 4e-10;
    expect(power).toBeCloseTo(0.125, 3);
  });

  it('hears the selection alone, and is finite in silence', () => {
    const signal = signalOf(1, 16000, (time) => (time < 0.5 ? Math.sin(5000 * time) : 0));
    expect(new Set(spectralSlice(signal, { start: 0.5, end: 0.6 }, 0.005).levels)).toEqual(new Set([-200]));
  });
});

describe('pulses', () => {
  it('are those of a jittered voice, and noise has none', () => {
    const truth = Array.from({ length: 50 }, (_, i) => 0.2 + i / 125 + 0.0002 * Math.sin(2 * i));
    const noise = whiteNoise(16000, 1);
    const signal = signalOf(1, 16000, (time) =>
      truth.reduce(
        (sum, at) => sum + 0.5 * Math.exp(-900 * Math.abs(time - at)) * Math.cos(4000 * (time - at)),
        time > 0.7 ? 0.05 * noise[Math.floor(time * 16000)] : 0,
      ),
    );
    expect(pulses(signal, pitch(signal))).toEqual(truth.map((time) => expect.closeTo(time, 4)));
  });
});

it.skipIf(!hasPraat || !hasShared)('gives Praat’s pulses, and its means over vowels', async () => {
  const agreeing = { pulses: [], f0: [], f1: [], f2: [], level: [] };
  for (const { audioPath, annotation } of speechSet('english', 'train').filter((_, i) => i % 15 === 0)) {
    const vowels = intervalTier(annotation, 'phones').items.filter(
      ({ start, end, text }) => end - start > 0.06 && broadClassOf(text) === 'vowel',
    );
    const [times, ...means] = runPraat(`
      sound = Read from file: ${praatString(audioPath)}
      pitch = To Pitch: 0, 75, 600
      plusObject: sound
      To PointProcess (cc)
      count = Get number of points
      for i to count
        appendInfo: do ("Get time from index...", i), " "
      endfor
      appendInfoLine: ""
      selectObject: sound
      formant = To Formant (burg): 0, 5, 5500, 0.025, 50
      selectObject: sound
      level = To Intensity: 75, 0, "yes"
      ${vowels
        .map(
          ({ start, end }) => `
        selectObject: pitch
        f0 = Get mean: ${start}, ${end}, "Hertz"
        selectObject: formant
        f1 = Get mean: 1, ${start}, ${end}, "hertz"
        f2 = Get mean: 2, ${start}, ${end}, "hertz"
        selectObject: level
        db = Get mean: ${start}, ${end}, "energy"
        appendInfoLine: f0, " ", f1, " ", f2, " ", db`,
        )
        .join('')}`)
      .trim()
      .split('\n')
      .map((line) => line.trim().split(' ').map(Number));
    const signal = await readSignal(audioPath);
    const [f0, [f1, f2], level] = [pitch(signal), formants(signal), intensity(signal)];
    const ours = pulses(signal, f0);
    expect(ours.length / times.length).toBeCloseTo(1, 1);
    agreeing.pulses.push(...times.map((time) => ours.some((own) => Math.abs(own - time) < 0.0005)));
    vowels.forEach((span, i) => {
      const hz = meanOver(f0, span);
      agreeing.f0.push(Number.isNaN(hz) ? Number.isNaN(means[i][0]) : Math.abs(hz / means[i][0] - 1) < 0.01);
      agreeing.f1.push(Math.abs(meanOver(f1, span) / means[i][1] - 1) < 0.02);
      agreeing.f2.push(Math.abs(meanOver(f2, span) / means[i][2] - 1) < 0.02);
      agreeing.level.push(Math.abs(meanLevelOver(level, span) - means[i][3]) < 0.1);
    });
  }
  const share = (flags: boolean[]) => flags.filter(Boolean).length / flags.length;
  expect(share(agreeing.pulses)).toBeGreaterThan(0.98);
  for (const flags of Object.values(agreeing)) expect(share(flags)).toBeGreaterThan(0.9);
});
