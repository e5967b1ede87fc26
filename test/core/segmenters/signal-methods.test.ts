import { describe, expect, it } from 'vitest';
import type { Signal } from '../../../core/audio/signal.ts';
import { countMatches } from '../../../core/scoring/matching.ts';
import { SIGNAL_METHODS } from '../../../core/segmenters/signal-methods.ts';
import { spectral } from '../../../core/segmenters/spectral.ts';
import { whiteNoise } from '../../support/noise.ts';
import { hasShared, speechSet } from '../../support/shared.ts';
import { allPole, concatenate, plantedChanges, signalOf, tone } from '../../support/synthetic.ts';
import { proposedTimes, scoresOf, segmentSignal, segmentTrials, trialsOf } from '../../support/trials.ts';

const planted = plantedChanges(12);
const changed = (signal: Signal, change: (x: number) => number): Signal => ({
  ...signal,
  samples: signal.samples.map(change),
});
const short = plantedChanges(3).signal;

const AWKWARD: Record<string, Signal> = {
  silence: signalOf(0.3, 16000, () => 0),
  'DC alone': signalOf(0.3, 16000, () => 0.4),
  clipping: changed(short, (x) => Math.max(-1, Math.min(1, 1000 * x))),
  'a pure tone': tone(1000, 0.3),
  'a click in silence': signalOf(0.3, 16000, (time) => Number(time === 0.125)),
  '20 ms': { ...short, samples: short.samples.slice(0, 320) },
  'one sample': { ...short, samples: Float32Array.of(0.5) },
  nothing: { ...short, samples: new Float32Array() },
};

describe.each(SIGNAL_METHODS)('$name', (method) => {
  it('finds planted changes, and little else', async () => {
    const { hits, proposed } = countMatches(planted.times, proposedTimes(await segmentSignal(method, planted.signal)));
    expect(hits).toBeGreaterThanOrEqual(11);
    // The jump of a divergence peaks on both flanks of each change.
    expect(proposed).toBeLessThanOrEqual(method.name === 'jump-cmd' ? 26 : 17);
  });

  it('does not depend on the level or on a DC offset', async () => {
    const expected = proposedTimes(await segmentSignal(method, short));
    const found = proposedTimes(
      await segmentSignal(
        method,
        changed(short, (x) => x / 64 + 0.001),
      ),
    );
    expect(found).toEqual(expected.map((time) => expect.closeTo(time, 2)));
  });

  it.each(['tuned', 'paper'])('gives finite, ordered results on awkward signals with the %s preset', async (preset) => {
    for (const [name, signal] of Object.entries(AWKWARD)) {
      const segmentation = await segmentSignal(method, signal, preset === 'paper' ? method.paper : {});
      const { curve, candidates } = segmentation;
      expect(
        curve.values.every((value) => value >= 0 && value < Infinity),
        name,
      ).toBe(true);
      const duration = signal.samples.length / signal.sampleRate;
      const isSound = candidates.every(
        ({ time, strength }, i) =>
          time > (candidates[i - 1]?.time ?? 0) && time < duration && strength >= 0 && strength <= 1,
      );
      expect(isSound, name).toBe(true);
      if (name === 'silence') expect(proposedTimes(segmentation)).toEqual([]);
    }
  });

  it('runs at either end of the range of each option', async () => {
    const signal = { ...short, samples: short.samples.slice(500, 2900) };
    for (const [key, schema] of Object.entries(method.options.toJSONSchema().properties ?? {})) {
      const { minimum, maximum, enum: choices, title, description } = schema as Record<string, never>;
      expect([title, description]).toEqual([expect.any(String), expect.any(String)]);
      for (const value of choices ?? (minimum === undefined ? [true, false] : [minimum, maximum])) {
        const { candidates, curve } = await segmentSignal(method, signal, { backgroundDb: 0, [key]: value });
        expect(
          [...curve.values, ...candidates.map(({ strength }) => strength)].every(Number.isFinite),
          `${key}=${value}`,
        ).toBe(true);
      }
    }
  });

  it.skipIf(!hasShared)('reaches its floor on held-out English speakers', async () => {
    const trials = await trialsOf(speechSet('english', 'dev'));
    const found = await segmentTrials(method, trials);
    const { f1, precision, proposed } = scoresOf(trials, found);
    expect(f1).toBeGreaterThanOrEqual(method.name === 'jump-cmd' ? 0.69 : 0.75);
    expect(precision).toBeGreaterThanOrEqual(0.68);
    // The sensitivity must have something to add and something to take away.
    expect(scoresOf(trials, found, 0.3).proposed).toBeGreaterThan(1.05 * proposed);
    expect(scoresOf(trials, found, 0.7).proposed).toBeLessThan(0.95 * proposed);
  });
});

describe('long recordings', () => {
  it('have no seams between their pieces', async () => {
    const { signal, times } = plantedChanges(400);
    const found = proposedTimes(await segmentSignal(spectral, signal, { threshold: 0.15 }));
    expect(countMatches(times, found)).toEqual({ reference: 400, proposed: 400, hits: 400 });
  });

  it('get no boundaries in a long, noisy pause', async () => {
    const pause = new Float32Array(70 * 16000);
    const clean = concatenate([pause, planted.signal.samples, pause]);
    const rumble = allPole(whiteNoise(clean.length), [0.98]);
    const found = proposedTimes(
      await segmentSignal(spectral, { sampleRate: 16000, samples: clean.map((x, n) => x + 2e-4 * rumble[n]) }),
    );
    expect(found.filter((time) => time < 69.9 || time > 72)).toEqual([]);
    expect(
      countMatches(
        planted.times.map((time) => time + 70),
        found,
      ).hits,
    ).toBe(12);
  });
});

it.skipIf(!hasShared)('spectral finds whole phones too', async () => {
  const trials = await trialsOf(speechSet('english', 'dev'), ['phones']);
  expect(scoresOf(trials, await segmentTrials(spectral, trials)).f1).toBeGreaterThanOrEqual(0.75);
});
