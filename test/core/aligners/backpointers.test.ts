import { expect, test } from 'vitest';
import { Backpointers, NONE } from '../../../core/aligners/backpointers.ts';

test('compacting keeps the paths that are held, and drops the rest', () => {
  const history = new Backpointers();
  history.add(9, 1, NONE);
  const root = history.add(1, 2, NONE);
  history.add(9, 3, root);
  const held = Int32Array.of(history.add(2, 4, root), NONE, history.add(3, 5, root));
  history.compact([held]);
  expect([...held].map((entry) => history.trace(entry).map(({ arc, end }) => `${arc}@${end}`))).toEqual([
    ['1@2', '2@4'],
    [],
    ['1@2', '3@5'],
  ]);
  expect(history.add(4, 6, NONE)).toBe(3);
});
