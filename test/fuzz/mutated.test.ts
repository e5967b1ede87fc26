import { expect, it } from 'vitest';
import { seededRandom } from '../../core/dsp/random.ts';
import { mutate } from './mutate.ts';
import { isRead, ownSeeds } from './targets.ts';

it.each(ownSeeds())('reads soundly, or refuses by name, every mutation of $name', (seed) => {
  const random = seededRandom(8);
  const outcomes = Array.from({ length: 300 }, () => isRead(seed, mutate(seed.bytes, random)));
  expect(outcomes).toContain(false);
});
