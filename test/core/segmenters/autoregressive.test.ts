import { describe, expect, it } from 'vitest';
import { resample } from '../../../core/audio/resample.ts';
import { gainNormalised, itakuraSaito } from '../../../core/dsp/distortion.ts';
import { LagProducts } from '../../../core/dsp/lag-products.ts';
import { autocorrelation, levinson, stepUp } from '../../../core/dsp/lpc.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { likelihoodRatios } from '../../../core/segmenters/brandt.ts';
import { divergence, forwardBackward } from '../../../core/segmenters/divergence.ts';
import { BurgLattice, divergenceIncrement, movingModel, nextChange } from '../../../core/segmenters/hinkley.ts';
import { BandPowers } from '../../../core/segmenters/schur/bands.ts';
import { fallingThreshold, logRatioOf } from '../../../core/segmenters/schur/detector.ts';
import { SchurLattice } from '../../../core/segmenters/schur/lattice.ts';
import { SCHUR_PAPER } from '../../../core/segmenters/schur/options.ts';
import { SCHUR_LATENCY_SECONDS, SchurStream } from '../../../core/segmenters/schur/stream.ts';
import { threeAr } from '../../../core/segmenters/three-ar.ts';
import { whiteNoise } from '../../support/noise.ts';
import { allPole, concatenate, plantedChanges, resonate, withRms } from '../../support/synthetic.ts';
import { proposedTimes, segmentSignal } from '../../support/trials.ts';

const process2 = allPole(whiteNoise(40000), [1.2, -0.8]);
const COEFFICIENTS = [1, expect.closeTo(-1.2, 1), expect.closeTo(0.8, 1)];
const resonance = (hz: number, length: number, rate: number, rms = 1) =>
  withRms(resonate(whiteNoise(length, hz), hz, 200, rate), rms);

function filterOf(reflections: ArrayLike<number>) {
  const filter = new Float64Array(reflections.length + 1).fill(1);
  for (let n = 0; n < reflections.length; n++) stepUp(filter, n + 1, reflections[n]);
  return [...filter];
}

describe('y(t) = 1.2 y(t − 1) − 0.8 y(t − 2) + unit noise is recovered', () => {
  it('by the autocorrelation and covariance methods', () => {
    const { filter, error } = levinson(autocorrelation(process2, 2));
    expect([[...filter], error / process2.length]).toEqual([COEFFICIENTS, expect.closeTo(1, 1)]);
    expect(new LagProducts(process2, 4).errorVariance(10000, 40000, 1e-9)).toBeCloseTo(1, 1);
  });

  it("by Burg's growing lattice", () => {
    const lattice = new BurgLattice(2);
    for (const sample of process2) lattice.push(sample);
    expect([filterOf(lattice.reflections), lattice.variance]).toEqual([COEFFICIENTS, expect.closeTo(1, 1)]);
  });

  it('by the Schur filter, whose errors keep their normalisation', () => {
    const lattice = new SchurLattice(2, 480, 1e-12);
    const steps = Array.from(process2, (sample) => [lattice.push(sample) ** 2, ...filterOf(lattice.reflections)]).slice(
      2000,
    );
    const means = [0, 2, 3].map((i) => mean(steps.map((step) => step[i])));
    expect([480 * means[0], means[1], means[2]]).toEqual([
      expect.closeTo(1, 1),
      expect.closeTo(-1.2, 1.7),
      expect.closeTo(0.8, 1.7),
    ]);
  });
});

it("gives Brandt's ratio its closed form at a change of variance", () => {
  const samples = whiteNoise(8002).map((x, n) => (n < 4002 ? x : 3 * x));
  const [ratio] = likelihoodRatios(samples, 2, 4000, 1, 1e-9);
  expect(ratio / (2000 * (2 * Math.log(5) - Math.log(9)))).toBeCloseTo(1, 1);
});

describe('the divergence test', () => {
  it('drifts by zero before a change, and by minus the symmetric divergence after it', () => {
    const noise = whiteNoise(200000);
    expect(mean(noise.map((x) => divergenceIncrement(x, 1, x, 4)))).toBeCloseTo(0, 1);
    expect(mean(noise.map((x) => divergenceIncrement(2 * x, 1, 2 * x, 4)))).toBeCloseTo(1 - (4 + 1 / 4) / 2, 1);
  });

  it("dates a change by Hinkley's rule, and finds none in a steady sound", () => {
    const samples = concatenate([resonance(500, 2000, 8000), resonance(2000, 2000, 8000)]);
    const moving = movingModel(samples, new Float32Array(160).fill(1), 4, 8);
    const test = { samples, order: 4, length: 160, moving, ruleAt: () => ({ bias: 0.4, threshold: 30 }) };
    expect(Math.abs((nextChange(test, 0, 4000)?.sample ?? 0) - 2000)).toBeLessThan(16);
    expect(nextChange(test, 2000, 4000)).toBeUndefined();
  });

  const timesOf = async (method: typeof divergence, parts: Float32Array[], options: object) => {
    const settings = {
      ...divergence.paper,
      taper: 'rectangular',
      order: 2,
      bias: 1,
      threshold: 15,
      voicedDb: 60,
      ...options,
    };
    return proposedTimes(await segmentSignal(method, { samples: concatenate(parts), sampleRate: 8000 }, settings));
  };
  const rising = (gain: number) => [
    whiteNoise(2000, 1),
    whiteNoise(2000, 2).map((x) => gain * x),
    withRms(resonate(whiteNoise(2000, 3), 2500, 100, 8000), 20),
  ];

  it('finds backwards a small rise in level that it misses forwards', async () => {
    expect(await timesOf(divergence, rising(2), {})).toEqual([expect.closeTo(0.5, 2)]);
    expect(await timesOf(forwardBackward, rising(2), {})).toEqual([expect.closeTo(0.25, 1), expect.closeTo(0.5, 2)]);
  });

  it('joins segments that are too alike', async () => {
    // A power nine times as high is 9 + 1/9 − 2 away.
    expect(await timesOf(divergence, rising(3), { unlikeness: 5 })).toEqual([
      expect.closeTo(0.25, 2),
      expect.closeTo(0.5, 2),
    ]);
    expect(await timesOf(divergence, rising(3), { unlikeness: 10 })).toEqual([expect.closeTo(0.5, 2)]);
  });
});

describe('the three-model method', () => {
  const firstOrder = (pole: number, power: number) => {
    const lags = Float64Array.of(1, pole).map((lag) => (power * lag) / (1 - pole * pole));
    return { lags, ...levinson(lags) };
  };

  it('has the distortions of first-order processes in closed form', () => {
    expect(itakuraSaito(firstOrder(0.5, 4), firstOrder(0.5, 1))).toBeCloseTo(4 - Math.log(4) - 1, 9);
    expect(gainNormalised(firstOrder(0.5, 4), firstOrder(0.5, 1))).toBeCloseTo(0, 9);
    expect(gainNormalised(firstOrder(0.5, 4), firstOrder(0.9, 1))).toBeCloseTo(0.4 ** 2 / 0.75, 9);
  });

  it.each(['equidistant', 'likelihood', 'peak'])('places a change within 10 ms as %s', async (placement) => {
    const signal = {
      samples: concatenate([resonance(600, 1700, 8000), resonance(2400, 1500, 8000)]),
      sampleRate: 8000,
    };
    const found = proposedTimes(await segmentSignal(threeAr, signal, { ...threeAr.paper, placement }));
    expect(found).toEqual([expect.closeTo(1700 / 8000, 1.7)]);
  });
});

describe('the Schur segmenter', () => {
  const run = (samples: Float32Array, options = SCHUR_PAPER) => {
    const stream = new SchurStream(options);
    return [...stream.push(samples), ...stream.end()].map(({ time }) => time);
  };

  it('puts a resonance in its own band, not in the mirror image', () => {
    const lattice = new SchurLattice(10, 480, 1e-12);
    for (const sample of resonance(1660, 6000, 12000)) lattice.push(sample);
    const [bands, powers] = [new BandPowers(lattice, 1, false), new Float64Array(16)];
    bands.step(powers);
    // Band 10 runs from 1496 to 1829 Hz.
    expect(powers.indexOf(Math.max(...powers))).toBe(10);
    expect(bands.highShare).toBeLessThan(0.05);
  });

  it("has the paper's own example of a threshold, and lets it fall", () => {
    expect(Math.exp(logRatioOf(1.76))).toBeCloseTo(15.667, 2);
    const rule = { group: 1, spacing: 1, hold: 10, fall: 20, high: 3, low: 2 };
    expect([0, 10, 20, 30, 99].map((steps) => fallingThreshold(rule, steps))).toEqual([3, 3, 2.5, 2, 2]);
  });

  it('gives the same boundaries from blocks of any size, each within its latency', async () => {
    const { samples } = await resample(plantedChanges(20).signal, 12000);
    const stream = new SchurStream(SCHUR_PAPER);
    const early: number[] = [];
    for (let first = 0; first < samples.length; first += 37)
      for (const { time } of stream.push(samples.subarray(first, first + 37))) {
        expect(first / 12000 - time).toBeLessThan(SCHUR_LATENCY_SECONDS);
        early.push(time);
      }
    expect(early.length).toBeGreaterThan(8);
    expect([...early, ...stream.end().map(({ time }) => time)]).toEqual(run(samples));
  });

  const OFF = { ...SCHUR_PAPER, threshold: 1.999, slowThreshold: 1.999, errorThreshold: 5 };
  it.each([{ threshold: 1.8 }, { slowThreshold: 1.82 }, { errorThreshold: 0.75 }])(
    'finds a change with only %o',
    (one) => {
      const samples = concatenate([resonance(500, 3000, 12000), resonance(2200, 3000, 12000, 4)]);
      expect(run(samples, { ...OFF, ...one })[0]).toBeCloseTo(0.25, 1.4);
    },
  );

  it('drops a change inside frication, and one too faint to be speech', () => {
    const fricatives = concatenate([resonance(3500, 3000, 12000), resonance(4700, 3000, 12000, 5)]);
    expect(run(fricatives, { ...SCHUR_PAPER, fricatives: false })).toContainEqual(expect.closeTo(0.25, 1.4));
    expect(run(fricatives)).toEqual([]);
    const faint = concatenate([
      resonance(900, 3000, 12000),
      resonance(500, 3000, 12000, 1e-3),
      resonance(2200, 3000, 12000, 1e-3),
    ]);
    expect(run(faint).filter((time) => time > 0.3)).toEqual([]);
    expect(run(faint, { ...SCHUR_PAPER, speechDb: 80 })).toContainEqual(expect.closeTo(0.5, 1.4));
  });
});
