import { expect, it } from 'vitest';
import { gaussian, seededRandom } from '../../../core/dsp/random.ts';
import { digamma, logGamma, trigamma } from '../../../core/dsp/special.ts';
import { mean } from '../../../core/dsp/statistics.ts';
import { abf2Penalty, bic, bicc, tic } from '../../../core/segmenters/distbic/criteria.ts';
import {
  fisherInformation,
  type Gamma,
  gammaMarginal,
  informationLength,
  shapeOf,
} from '../../../core/segmenters/distbic/gamma.ts';
import { gaussianMarginal } from '../../../core/segmenters/distbic/gaussian.ts';
import { logLikelihoodRatio, twoPass } from '../../../core/segmenters/distbic/two-pass.ts';
import { whiteNoise } from '../../support/noise.ts';

const GRID = { estimator: 'grid', powerRange: 8, floor: 0, forgetting: 0.002, learningRate: 0.002 } as const;
const logDensity = (x: number, { a, b, c }: Gamma) =>
  Math.log((c * b ** a) / 2) - logGamma(a) + (a * c - 1) * Math.log(Math.abs(x)) - b * Math.abs(x) ** c;

/** b |x|ᶜ is Gamma with shape a: half a sum of 2a squared normal values. */
function draw({ a, b, c }: Gamma, length: number) {
  const random = seededRandom(3);
  const gamma = () => Array.from({ length: 2 * a }, () => gaussian(random) ** 2 / 2).reduce((x, y) => x + y);
  return Float32Array.from({ length }, () => Math.sign(random() - 0.5) * (gamma() / b) ** (1 / c));
}

it('has the known values of the Gamma function and its derivatives', () => {
  expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 10);
  expect(logGamma(21)).toBeCloseTo(Math.log(2432902008176640000), 10);
  expect(digamma(1)).toBeCloseTo(-0.5772156649015329, 10);
  expect(trigamma(1)).toBeCloseTo(Math.PI ** 2 / 6, 10);
  for (const a of [0.1, 0.5, 3, 80]) expect(Math.abs(shapeOf(Math.log(a) - digamma(a)) / a - 1)).toBeLessThan(0.015);
});

it('prices models as the criteria do', () => {
  const model = gaussianMarginal(whiteNoise(20000), 0);
  expect(bic(model, [0, 10, 20])).toBeCloseTo(4 * Math.log(20));
  expect(bicc(model, [0, 20])).toBeCloseTo((2 * 20 * Math.log(20)) / 17);
  expect(bicc(model, [0, 2, 4])).toBeGreaterThan(0);
  // Where the model is true, TIC is AIC.
  expect(tic(model, [0, 20000])).toBeCloseTo(4, 0);
  expect(tic(gaussianMarginal(Float32Array.of(1, -1, 1, -1), 0), [0, 4])).toBe(2);
  expect(abf2Penalty(3, 30)).toBeCloseTo(9.907755, 6);
  for (const q of [2, 30]) {
    const costs = Array.from({ length: 2000 }, (_, i) => -3 * Math.log((i + 1) / 2000) + (q * (i + 1)) / 2000);
    expect(abf2Penalty(3, q)).toBeCloseTo(Math.min(...costs), 4);
  }
});

it('has the Fisher information that the scores of a sample show', () => {
  expect(informationLength({ a: 1.7, b: 0.3, c: 1.4 })).toBeCloseTo(11.157845, 5);
  const truth = { a: 1.5, b: 0.3, c: 1.4 };
  const keys = ['a', 'b', 'c'] as const;
  const scores = Array.from(draw(truth, 60000), (x) =>
    keys.map((key) => (logDensity(x, { ...truth, [key]: truth[key] + 1e-6 }) - logDensity(x, truth)) / 1e-6),
  );
  fisherInformation(truth).forEach((row, i) => {
    const sampled = row.map(
      (value, j) => scores.reduce((sum, score) => sum + score[i] * score[j], 0) / scores.length / value,
    );
    expect(sampled).toEqual(row.map(() => expect.closeTo(1, 1)));
  });
});

it.each([
  ['grid', { a: 0.5, b: 0.5, c: 2 }],
  ['online', { a: 0.5, b: 0.5, c: 2 }],
  ['online', { a: 1, b: 2, c: 0.7 }],
] as const)('recovers with the %s estimator %o', (estimator, truth) => {
  const sample = draw(truth, 100000);
  const found = gammaMarginal(sample, { ...GRID, estimator, learningRate: 0.0002, forgetting: 0.0005 }).estimate(
    0,
    sample.length,
  );
  // The online estimate never settles, and an error in c moves b the most.
  for (const key of estimator === 'grid' ? (['a', 'b', 'c'] as const) : (['a', 'c'] as const))
    expect(Math.abs(found[key] / truth[key] - 1), key).toBeLessThan(estimator === 'grid' ? 0.04 : 0.2);
  expect(found.logLikelihood / sample.length).toBeCloseTo(
    sample.reduce((sum, x) => sum + logDensity(x, found), 0) / sample.length,
    2,
  );
});

it('matches eq. 15 for the Gaussian, while the Gamma is blind to a change of sign', () => {
  const series = Float32Array.of(4, 6, 4, 6, -4, -6, -4, -6);
  expect(2 * logLikelihoodRatio([gaussianMarginal(series, 0)], 0, 4, 8)).toBeCloseTo(8 * Math.log(26), 3);
  expect(logLikelihoodRatio([gammaMarginal(series, GRID)], 0, 4, 8)).toBeCloseTo(0, 6);
});

it('sets TIC at λ = 1 no higher than what chance gives, and far below that on the frames of a phone', () => {
  const models = Array.from({ length: 12 }, (_, seed) => gaussianMarginal(whiteNoise(40000, seed), 0));
  const byChance = (side: number) =>
    mean(
      Array.from(
        { length: 100 },
        (_, i) => 2 * logLikelihoodRatio(models, 400 * i, 400 * i + side, 400 * i + 2 * side),
      ),
    );
  const needed = models.reduce((sum, model) => sum + tic(model, [0, 200, 400]) - tic(model, [0, 400]), 0) / 2;
  // By Wilks's theorem, 2 ln R has the mean 24 here: the number of further parameters.
  expect([needed / 24, byChance(200) / 24]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect(byChance(5)).toBeGreaterThan(1.3 * 24);
});

it('keeps in the second pass only the true one of the first pass’s peaks', () => {
  const model = gaussianMarginal(
    whiteNoise(200).map((x, i) => x + (i < 120 ? 0 : 5)),
    0.02,
  );
  const options = { threshold: 0.01, measure: 'prominence', sideMs: 150, leastSideMs: 150, mostSideMs: 300 } as const;
  const accepted = (penalty: number) =>
    twoPass({ start: 0.005, step: 0.01, count: 200 }, [model], bic, { ...options, penalty }).changes.filter(
      ({ ratio }) => ratio >= 1,
    );
  expect(accepted(0.001).length).toBeGreaterThan(5);
  expect(accepted(10).map(({ time }) => time)).toEqual([expect.closeTo(1.2, 2)]);
});

it('tests the survivors of the second pass again, with the windows that the rejections left', () => {
  // A brief excursion fills the window up to the next candidate, but is lost in the longer one once that has gone.
  const series = Float32Array.from({ length: 200 }, (_, i) => (i % 2 ? 1 : -1) + (i >= 100 && i < 108 ? 3 : 0));
  const model = { parameters: 1, logLikelihood: gaussianMarginal(series, 0).logLikelihood };
  const lenientAtOnset = (_: unknown, edges: readonly number[]) => (edges.length < 3 ? 0 : edges[1] < 104 ? 40 : 1000);
  const options = { threshold: 2, measure: 'prominence', sideMs: 40, leastSideMs: 20, mostSideMs: 900 } as const;
  const kept = (passes: number) =>
    twoPass({ start: 0.005, step: 0.01, count: 200 }, [model], lenientAtOnset, {
      ...options,
      penalty: 1,
      passes,
    })
      .changes.filter(({ ratio }) => ratio >= 1)
      .map(({ time }) => Math.round(100 * time));
  expect([0, 1, 10].map(kept)).toEqual([[100, 108], [100], []]);
});
