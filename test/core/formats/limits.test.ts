import { expect, it, vi } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';

vi.mock('../../../core/formats/limits.ts', async (original) => {
  const { LIMITS } = await original<any>();
  return { LIMITS: { ...LIMITS, items: 50 } };
});

function read(rows: number, row: (i: number) => string) {
  const text = `start,end,text\n${Array.from({ length: rows }, (_, i) => row(i)).join('')}`;
  return readAnnotation(new TextEncoder().encode(text), 'big.csv').annotation.tiers[0].items;
}

it('refuses a table of too many rows before it parses any', () => {
  // The first row would be refused for its times, if it were read.
  expect(() => read(51, (i) => (i === 1 ? '1,x,a\n' : `${i},${i + 1},a\n`))).toThrow(/line 52: the limit is 50 items/);
});

it.each([
  ['blank lines between them', (i) => `${i},${i + 1},a\n\n`],
  ['line breaks in their labels', (i) => `${i},${i + 1},"a\n1"\n`],
])('reads every row up to the limit, with %s', (_, row) => {
  expect(read(50, row)).toHaveLength(50);
});
