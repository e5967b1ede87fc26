import { expect, it } from 'vitest';
import { gaussian, seededRandom } from '../../../core/dsp/random.ts';
import { cohensKappa } from '../../../core/scoring/agreement.ts';
import { boundaryAgreement, intraclassCorrelation, labelReliability } from '../../../core/scoring/reliability.ts';

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

/** ICC(2,1) by the two-way analysis of variance, for any number of raters. */
function byAnova(rows: number[][]): number {
  const [n, k, grand] = [rows.length, rows[0].length, mean(rows.flat())];
  const squares = (values: number[]) => values.reduce((sum, value) => sum + (value - grand) ** 2, 0);
  const [ofRows, ofRaters] = [
    k * squares(rows.map(mean)),
    n * squares(rows[0].map((_, j) => mean(rows.map((row) => row[j])))),
  ];
  const error = (squares(rows.flat()) - ofRows - ofRaters) / ((n - 1) * (k - 1));
  return (ofRows / (n - 1) - error) / (ofRows / (n - 1) + (k - 1) * error + (k * (ofRaters / (k - 1) - error)) / n);
}

it('gives the ICC of Shrout and Fleiss', () => {
  const theirTable = [
    [9, 2, 5, 8],
    [6, 1, 3, 2],
    [8, 4, 6, 8],
    [7, 1, 2, 6],
    [10, 5, 6, 9],
    [6, 2, 4, 7],
  ];
  expect(byAnova(theirTable)).toBeCloseTo(0.29, 2);
  const two = theirTable.map(([first, , , last]) => [first, last]);
  expect(intraclassCorrelation([two.slice(0, 2), two.slice(2)])).toEqual({
    value: expect.closeTo(byAnova(two), 9),
    interval: null,
  });
  expect(intraclassCorrelation([[[1, 1]]])).toBeNull();
});

it('has intervals that hold the true ICC about 95 times in 100, although a stretch’s tokens are alike', () => {
  const random = seededRandom(3);
  const held = Array.from({ length: 150 }, () => {
    const stretches = Array.from({ length: 50 }, () => {
      const [voice, slip] = [gaussian(random), gaussian(random) * Math.sqrt(0.5)];
      return Array.from({ length: 4 }, () => {
        const truth = voice + gaussian(random);
        return [truth + slip + 0.5 * gaussian(random), truth - slip + 0.5 * gaussian(random)];
      });
    });
    const [low, high] = intraclassCorrelation(stretches).interval;
    // The two share a variance of 2, less the 0.5 of their opposite slips, out of 2.75 each.
    return Number(low <= 1.5 / 2.75 && 1.5 / 2.75 <= high);
  });
  expect(mean(held)).toBeGreaterThan(0.88);
  expect(mean(held)).toBeLessThan(0.995);
});

it('agrees with the plain kappa and the strict F1', () => {
  const stretches = ['aa ab', 'bb bb', 'ca cc', 'aa', 'bc aa', 'dd'].map((text) =>
    text.split(' ').map((pair) => [...pair]),
  );
  const { same, kappa } = labelReliability(stretches);
  expect([same.value, kappa.value]).toEqual([0.7, expect.closeTo(cohensKappa(stretches.flat()).kappa, 9)]);
  expect(kappa.interval[0]).toBeLessThan(kappa.value);
  expect(boundaryAgreement([{ hits: 3, reference: 4, proposed: 6 }]).value).toBe(0.6);
});
