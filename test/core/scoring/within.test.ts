import { expect, test } from 'vitest';
import { withinTest } from '../../../core/scoring/within.ts';

test('the share within a tolerance is pooled, and its test is paired', () => {
  const [near, far] = [0.02, -0.021];
  const first = [
    [near, near],
    [near, near, near, far],
    [near, far],
  ];
  const second = [
    [near, far],
    [near, near, far, far],
    [near, far],
  ];
  // The differences are 1/2, 1/4 and 0, so t = √3; with 2 degrees of freedom p = 1 − t / √(2 + t²).
  expect(withinTest(first, second, 20)).toMatchObject({
    first: 0.75,
    second: 0.5,
    t: expect.closeTo(Math.sqrt(3), 9),
    p: expect.closeTo(1 - Math.sqrt(3 / 5), 6),
  });
  expect(withinTest(first, second, 25)).toMatchObject({ first: 1, second: 1, p: 1 });
});
