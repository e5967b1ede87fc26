import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tierFromBoundaries } from '../../../core/annotation/annotation.ts';
import { cohensKappa, differences } from '../../../core/scoring/agreement.ts';
import { countMatches, strictScores } from '../../../core/scoring/matching.ts';
import { oneSidedTTest, pairedTTest } from '../../../core/scoring/paired.ts';
import { evaluate } from '../../../core/scoring/report.ts';
import { bestPoint, sweep } from '../../../core/scoring/sweep.ts';
import { tierOf } from '../../support/annotations.ts';

const close = (value: number) => expect.closeTo(value, 6);
const blank = (times: number[]) => tierFromBoundaries('', times, 0, 1);

it('matches one to one, up to and including the tolerance', () => {
  expect(countMatches([0.1], [0.09, 0.11]).hits).toBe(1);
  expect(countMatches([0.3, 0.7], [0.32, 0.7201]).hits).toBe(1);
});

it('matches as many as an exhaustive search can', () => {
  const most = ([first, ...rest]: number[], others: number[]): number =>
    first === undefined
      ? 0
      : Math.max(
          most(rest, others),
          ...others
            .filter((x) => Math.abs(x - first) <= 3)
            .map(
              (x) =>
                1 +
                most(
                  rest,
                  others.filter((y) => y !== x),
                ),
            ),
        );
  const times = fc.uniqueArray(fc.nat(25), { maxLength: 6 }).map((all) => all.sort((a, b) => a - b));
  fc.assert(
    fc.property(times, times, (a, b) => {
      expect(countMatches(a, b, 3).hits).toBe(most(a, b));
    }),
    { seed: 1 },
  );
});

it('pools counts over files, and gives no NaN for none', () => {
  expect(
    strictScores([
      { reference: 1, proposed: 1, hits: 1 },
      { reference: 3, proposed: 1, hits: 0 },
    ]),
  ).toMatchObject({ precision: 0.5, recall: 0.25 });
  expect(JSON.stringify(evaluate([{ reference: blank([]), proposed: blank([]) }]))).not.toContain('null');
});

it('gives each measure of a case worked by hand', () => {
  const report = evaluate([
    { reference: blank([0.2, 0.4, 0.6, 0.8]), proposed: blank([0.205, 0.385, 0.5, 0.63, 0.9]) },
  ]);
  expect(report).toMatchObject({
    precision: 0.4,
    recall: 0.5,
    f1: close(4 / 9),
    rValue: close(1 - (Math.hypot(0.5, 0.25) + 0.75 / Math.SQRT2) / 2),
    missedDetection: 0.5,
    falseAlarm: 3 / 96,
    correct: 0.5,
    inserted: 0.03,
    placement: { good: 0.2, inaccurate: 0.2, redundant: 0.6, undetected: 0.5 },
    omissions: 2,
    badLocations: 1,
    errors: [0.005, -0.015, 0.03].map(close),
    alignment: undefined,
    labels: undefined,
  });
});

it('rates each boundary by the nearest true one, as Makowski and Hossa do, beside the one-to-one counts', () => {
  const report = evaluate([{ reference: blank([0.2, 0.6]), proposed: blank([0.185, 0.2, 0.21, 0.4]) }]);
  expect(report.placement).toEqual({ good: 0.25, inaccurate: 0, redundant: 0.75, undetected: 0.5 });
  expect(report.ratings).toEqual({ good: 0.5, inaccurate: 0.25, redundant: 0.25, undetected: 0.5, equation41: -1 });
});

it('averages over recordings as well as pooling them', () => {
  const { recall, averages } = evaluate([
    { reference: blank([0.5]), proposed: blank([0.5]) },
    { reference: blank([0.2, 0.4, 0.6]), proposed: blank([0.9]) },
  ]);
  expect(recall).toBe(0.25);
  expect(averages).toEqual({ precision: 0.5, recall: 0.5, f1: 0.5, missedDetection: 0.5, falseAlarm: close(0.5 / 97) });
});

it('scores the edges of the same phones by type, whatever the pauses and spelling', () => {
  const reference = tierOf('', 0, 'ʃ', 0.2, 'i', 0.4, 'n', 0.6, '', 1);
  const proposed = tierOf('', 0, '\\sh', 0.204, 'i', 0.388, 'sil', 0.427, 'n', 0.7, '', 1);
  const { alignment } = evaluate([
    { reference, proposed },
    { reference, proposed: tierOf('', 0, 'a', 1) },
  ]);
  expect(alignment).toMatchObject({
    files: 1,
    edges: 4,
    within: { 5: 0.25, 10: 0.25, 15: 0.5, 25: 0.5, 30: 0.75 },
    meanAbsoluteError: close(0.143 / 4),
  });
  expect(alignment?.byType.map(({ type, meanError }) => [type, meanError])).toEqual([
    ['vowel-nasal', close(0.0075)],
    ['fricative-vowel', close(0.004)],
    ['nasal-silence', close(0.1)],
  ]);
});

it("gives Cohen's kappa for a table worked by hand", () => {
  const pairs = Object.entries({ yy: 20, yn: 5, ny: 10, nn: 15 }).flatMap(([[a, b], count]) =>
    Array(count).fill([a, b]),
  );
  expect(cohensKappa(pairs)).toEqual({ pairs: 50, observed: 0.7, kappa: close(0.4) });
});

it('lists where two labellers differ', () => {
  const pair = {
    reference: tierOf('', 0, 'a', 0.2, 'b', 0.5, 'c', 0.6, 'd', 1),
    proposed: tierOf('', 0, 'a', 0.24, 'p', 0.51, 'd', 0.9, 'e', 1),
  };
  expect(differences(pair)).toEqual([
    { kind: 'moved', time: 0.2, proposedTime: 0.24 },
    { kind: 'label', time: 0.35, reference: 'b', proposed: 'p' },
    { kind: 'missing', time: 0.6 },
    { kind: 'extra', time: 0.9 },
  ]);
  expect(evaluate([pair]).labels).toMatchObject({ pairs: 3, observed: close(2 / 3) });
});

it("gives the paired t-test of Student's sleep data", () => {
  const first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
  const second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
  expect(pairedTTest(first, second)).toMatchObject({
    t: expect.closeTo(-4.0621, 4),
    p: close(0.002833),
    wins: 0,
    losses: 9,
  });
  expect(pairedTTest(first, first).p).toBe(1);
  // With one degree of freedom t is a Cauchy variable.
  expect(pairedTTest([3, -1], [0, 0]).p).toEqual(close(1 - (2 * Math.atan(0.5)) / Math.PI));
});

it("gives the one-sided two-sample test of Student's sleep data", () => {
  const first = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
  const second = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
  expect(oneSidedTTest(first, second)).toEqual({
    t: expect.closeTo(1.8608, 4),
    freedom: 18,
    p: expect.closeTo(0.07919 / 2, 4),
  });
  expect(oneSidedTTest(second, first)?.p).toBeCloseTo(1 - 0.07919 / 2, 4);
  expect(oneSidedTTest([1], [0])).toBeUndefined();
});

it('finds the threshold that parts true candidates from false ones', () => {
  const candidates = [
    [0.2, 0.9],
    [0.3, 0.21],
    [0.5, 0.39],
  ].map(([time, strength]) => ({ time, strength }));
  const points = sweep([{ reference: [0.2, 0.5], candidates, duration: 1 }]);
  expect(bestPoint(points)).toMatchObject({ f1: 1, threshold: 0.3 });
  expect([points[0], points.at(-1)]).toMatchObject([
    { missedDetection: 0, falseAlarm: 1 / 98 },
    { missedDetection: 1, falseAlarm: 0 },
  ]);
});
