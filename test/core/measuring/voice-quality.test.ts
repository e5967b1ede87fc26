import { describe, expect, it } from 'vitest';
import { CEPSTRUM_RATE } from '../../../core/acoustics/cepstral-peak.ts';
import { tiltAt } from '../../../core/acoustics/harmonics.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { gaussian, seededRandom } from '../../../core/dsp/random.ts';
import { evenSample } from '../../../core/dsp/statistics.ts';
import { measure } from '../../../core/measuring/measure.ts';
import { tokensOf } from '../../../core/measuring/tokens.ts';
import { tierOf } from '../../support/annotations.ts';
import { hasPraat, praatString, runPraat } from '../../support/praat.ts';
import { hasShared, readSignal, speechSet } from '../../support/shared.ts';

const RATE = 16000;
const sound = (seconds: number, at: (time: number) => number) =>
  Float32Array.from({ length: seconds * RATE }, (_, n) => at(n / RATE));
const harmonics = (f0: number, heightOf: (k: number) => number) => (time: number) => {
  let sum = 0;
  for (let k = 1; k * f0 < 5000; k++) sum += heightOf(k) * Math.sin(2 * Math.PI * k * f0 * time);
  return 0.05 * sum;
};

async function measured(samples: Float32Array, tokens) {
  const source = sourceOf({ samples, sampleRate: RATE });
  return measure(source, tokens, { forCepstrum: await resampleSource(source, CEPSTRUM_RATE) });
}

async function qualityOf(samples: Float32Array, from = 0.1, to = 0.9) {
  const { tokens } = tokensOf({ start: 0, end: 1, tiers: [tierOf('phones', 0, '', from, 'a', to, '', 1)] });
  return (await measured(samples, tokens))[0].quality;
}

/** Each pulse rings at 700 Hz, and has died away before the next. */
function pulses(periodOf: (n: number) => number, heightOf: (n: number) => number): Float32Array {
  const samples = new Float32Array(RATE);
  for (let n = 0, time = 0.01; time < 0.98; time += periodOf(n++))
    for (let i = Math.ceil((time - 0.004) * RATE); i < (time + 0.004) * RATE; i++)
      samples[i] +=
        0.5 *
        heightOf(n) *
        Math.exp(-(((i / RATE - time) / 0.001) ** 2)) *
        Math.cos(2 * Math.PI * 700 * (i / RATE - time));
  return samples;
}

describe('on synthetic voices', () => {
  it('H1–H2 is that of the harmonics', async () => {
    expect(
      (
        await qualityOf(
          sound(
            1,
            harmonics(130, (k) => 1 / k),
          ),
        )
      ).h1h2,
    ).toBeCloseTo(20 * Math.log10(2), 0.7);
  });

  it.each([
    [[300, 2300, 3000], 150],
    [[700, 1200, 2640], 120],
  ])('the corrections take the formants %j out again', (formants, f0) => {
    const samples = sound(
      1,
      harmonics(f0, (k) => 1 / k),
    );
    for (const hz of formants) {
      const radius = Math.exp((-Math.PI * (80 + (120 * hz) / 5000)) / RATE);
      const pull = 2 * radius * Math.cos((2 * Math.PI * hz) / RATE);
      for (let n = 2; n < samples.length; n++)
        samples[n] = (1 - pull + radius ** 2) * samples[n] + pull * samples[n - 1] - radius ** 2 * samples[n - 2];
    }
    const tilt = tiltAt(sourceOf({ samples, sampleRate: RATE }), 0.5, f0, formants);
    expect(Math.abs(tilt.h1h2 - 6.02)).toBeGreaterThan(0.7);
    expect(tilt.h1h2Corrected).toBeCloseTo(20 * Math.log10(2), 0.3);
    expect(tilt.h1a3Corrected).toBeCloseTo(20 * Math.log10(formants[2] / f0), 0);
  });

  it.each([10, 20, 30])('the harmonics-to-noise ratio is the %i dB that was mixed', async (db) => {
    const [clean, random] = [
      sound(
        1,
        harmonics(130, (k) => 1 / k ** 2),
      ),
      seededRandom(1),
    ];
    const deviation = Math.sqrt(clean.reduce((sum, x) => sum + x * x, 0) / clean.length) * 10 ** (-db / 20);
    expect(Math.abs((await qualityOf(clean.map((x) => x + deviation * gaussian(random)))).hnr - db)).toBeLessThan(1);
  });

  it('jitter and shimmer are those of periods and heights that alternate', async () => {
    const steady = await qualityOf(
      pulses(
        () => 0.008,
        () => 1,
      ),
    );
    expect(Math.max(steady.jitter, steady.shimmer)).toBeLessThan(0.001);
    const uneven = await qualityOf(
      pulses(
        (n) => 0.008 * (1 + 0.005 * (-1) ** n),
        (n) => 1 + 0.03 * (-1) ** n,
      ),
    );
    expect([uneven.jitter / 0.01, uneven.shimmer / 0.06]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  });

  it('the voiced share is that of the sound, and what is unvoiced has no values', async () => {
    const voice = harmonics(130, (k) => 1 / k);
    const half = sound(1, (time) => (time < 0.5 ? voice(time) : 0));
    expect((await qualityOf(half)).voiced).toBeCloseTo(0.5, 1);
    const { voiced, ...rest } = await qualityOf(half, 0.6);
    expect([voiced, Object.values(rest).every(Number.isNaN)]).toEqual([0, true]);
  });
});

it.skipIf(!hasPraat || !hasShared)('agrees with Praat on real vowels', async () => {
  const differences = { hnr: [], cpps: [], jitter: [], shimmer: [] };
  for (const { audioPath, annotation } of evenSample(speechSet('english', 'dev'), 12)) {
    const vowels = tokensOf(annotation, ['phones']).tokens.filter(
      ({ kind, start, end }) => kind === 'vowel' && end - start > 0.09,
    );
    const rows = (await measured((await readSignal(audioPath)).samples, vowels)).filter(
      ({ quality }) => quality.voiced > 0.999,
    );
    const queries = rows.map(
      ({ start, end }) => `
      selectObject: harmonicity
      hnr = Get mean: ${start}, ${end}
      selectObject: sound
      part = Extract part: ${start - 0.05}, ${end + 0.05}, "rectangular", 1, "yes"
      To PowerCepstrogram: 60, 0.002, 5000, 50
      cpps = Get CPPS: "no", 0.01, 0.001, 60, 330, 0.05, "Parabolic", 0.001, 0, "Straight", "Robust"
      selectObject: pulses
      jitter = Get jitter (local): ${start}, ${end}, 0.0001, 0.02, 1.3
      plusObject: sound
      shimmer = Get shimmer (local): ${start}, ${end}, 0.0001, 0.02, 1.3, 1.6
      appendInfoLine: hnr, " ", cpps, " ", jitter, " ", shimmer`,
    );
    const printed = runPraat(`
      sound = Read from file: ${praatString(audioPath)}
      harmonicity = To Harmonicity (cc): 0.01, 75, 0.1, 1
      selectObject: sound
      pulses = To PointProcess (periodic, cc): 75, 600
      ${queries.join('')}`);
    for (const [i, line] of printed.split('\n').filter(Boolean).entries()) {
      const [[hnr, cpps, jitter, shimmer], own] = [line.split(' ').map(Number), rows[i].quality];
      differences.hnr.push(own.hnr - hnr);
      differences.cpps.push(own.cpps - cpps);
      differences.jitter.push(own.jitter / jitter - 1);
      differences.shimmer.push(own.shimmer / shimmer - 1);
    }
  }
  expect(differences.hnr.length).toBeGreaterThan(40);
  const limits = { hnr: 1, cpps: 1, jitter: 0.1, shimmer: 0.1 };
  for (const [name, limit] of Object.entries(limits))
    expect(
      differences[name].filter((each) => Math.abs(each) <= limit).length / differences[name].length,
      name,
    ).toBeGreaterThan(0.85);
});
