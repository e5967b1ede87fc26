import { expect, it } from 'vitest';
import { principalComponents } from '../../../core/dsp/pca.ts';
import { findPeaks } from '../../../core/dsp/peaks.ts';
import { waveletRows } from '../../../core/dsp/wavelet.ts';
import { divergences } from '../../../core/segmenters/cmd.ts';
import { cosineDistance, fromColumns } from '../../../core/segmenters/columns.ts';
import { deltaCepstralFunction } from '../../../core/segmenters/dcf.ts';
import { barycentreVotes, fitBoundaries } from '../../../core/segmenters/fitting.ts';
import { jumpFunction } from '../../../core/segmenters/jump.ts';
import { spectralVariationFunction } from '../../../core/segmenters/svf.ts';
import { tone } from '../../support/synthetic.ts';

const framesOf = (...series: number[][]) =>
  fromColumns(
    { start: 0, step: 1, count: series[0].length },
    series.map((one) => Float32Array.from(one)),
  );
const near = (values: number[], digits = 3) => values.map((value) => expect.closeTo(value, digits));

it('measures peaks from zero, from the nearest valleys and from the deepest', () => {
  expect(findPeaks([0, 5, 3, 4, 4, 1, 9, 2])).toMatchObject([
    { index: 1, height: 5, rise: 2, prominence: 4 },
    { position: 3.5, height: 4, rise: 1, prominence: 1 },
    { index: 6, height: 9, rise: 7, prominence: 7 },
  ]);
  expect(findPeaks([0, 1, 2].map((x) => -((x - 1.25) ** 2)))[0].position).toBeCloseTo(1.25);
});

it('gives a cosine distance of 1 at a right angle, and an SVF of 1 at a reversal', () => {
  expect([...cosineDistance(framesOf([9, 9, 0, 0], [0, 0, 5, 5]), 1)]).toEqual(near([0, 1, 1, 0]));
  expect([...spectralVariationFunction(framesOf([20, 20, 20, 0, 0, 0]), 9, 1)]).toEqual(near([0, 0, 1, 1, 0, 0]));
});

it('does not let opposite changes cancel in the DCF', () => {
  const frames = framesOf([0, 0, 1, 1, 1, 1], [0, 0, -9, -9, -9, 0]);
  expect([...deltaCepstralFunction(frames, 1, true)]).toEqual(near([0, 1, 1, 0, 0.5, 0.5]));
  expect([...deltaCepstralFunction(frames, 1, false)]).toEqual(near([0, 1, 1, 0, 0.9, 0.9]));
});

it('turns a step into a ramp of its own height with the jump function', () => {
  expect([...jumpFunction(Float32Array.of(0, 0, 0, 0, 6, 6, 6, 6), 2)]).toEqual([0, 0, 3, 6, 6, 3, 0, 0]);
});

it('gives the votes of each window to the median of its transitions', () => {
  expect([...barycentreVotes([0, 0, 1, 3, 1, 0, 0], 3, 1)]).toEqual([0, 0, 1, 3, 1, 0, 0]);
  expect([...barycentreVotes([0, 0, 1, 3, 1, 0, 0], 3, 2)]).toEqual([0, 0, 0, 3, 0, 0, 0]);
  expect([...barycentreVotes([1, 0, 1], 3, 1)]).toEqual([0, 1, 0]);
});

const FITTING = { threshold: 0.05, measure: 'rise', fittingFrames: 3, leastTransitions: 1 } as const;
const fittedFrames = (functions: number[][], commonScale: boolean) =>
  fitBoundaries(
    { start: 0, step: 1 },
    functions.map((one) => Float32Array.from(one)),
    { ...FITTING, commonScale },
  )
    .changes.filter(({ ratio }) => ratio >= 1)
    .map(({ time }) => Math.round(time));

it('finds the strong transitions in a run where every frame has one', () => {
  const ripple = (parity: number) =>
    Array.from({ length: 24 }, (_, m) => (m === 6 || m === 15 ? 1 : 0.1) * Number(m % 2 === parity));
  expect(fittedFrames([ripple(0), ripple(1)], false)).toEqual(expect.arrayContaining([6, 15]));
});

it('does not blow a faint feature up to the size of the others on a common scale', () => {
  const spike = (at: number, height: number) => Array.from({ length: 20 }, (_, m) => (m === at ? height : 0));
  expect(fittedFrames([spike(5, 1), spike(14, 0.01)], false)).toEqual([5, 14]);
  expect(fittedFrames([spike(5, 1), spike(14, 0.01)], true)).toEqual([5]);
});

it('matches the Kullback-Leibler divergence of known histograms', () => {
  const row = Float32Array.of(0, 0, 1, 1, 0, 1, 1, 1);
  const options = { bins: 2, pseudoCount: 1e-9, range: 'pair', symmetric: false } as const;
  const forward = 0.5 * Math.log(0.5 / 0.25) + 0.5 * Math.log(0.5 / 0.75);
  const backward = 0.25 * Math.log(0.25 / 0.5) + 0.75 * Math.log(0.75 / 0.5);
  expect([...divergences(row, 4, 4, 4, options)]).toEqual(near([forward], 6));
  expect([...divergences(row, 4, 4, 4, { ...options, symmetric: true })]).toEqual(near([forward + backward], 6));
});

it.each([
  ['mexican-hat', 4 * Math.exp(-3)],
  ['morlet', Math.exp(-12.5)],
] as const)(
  'passes a tone through the %s wavelet at its own scale, with no delay or seam',
  (wavelet, gainAnOctaveUp) => {
    const signal = tone(1000, 1.5);
    const rows = Array.from(waveletRows(signal, wavelet, [1000, 500]), (row) => row.slice());
    [1, gainAnOctaveUp].forEach((gain, scale) => {
      const errors = rows[scale].map((x, n) => Math.abs(x - gain * signal.samples[n])).subarray(600, -600);
      expect(Math.max(...errors)).toBeLessThan(1e-4);
    });
  },
);

it('finds the principal axes of a known cloud', () => {
  const [first, second] = principalComponents([Float32Array.of(3, -3, 1, -1), Float32Array.of(3, -3, -1, 1)], 2);
  expect([...first]).toEqual(near([3, -3, 0, 0].map((x) => x * Math.SQRT2)));
  expect([...second.map(Math.abs)]).toEqual(near([0, 0, Math.SQRT2, Math.SQRT2]));
});
