import { describe, expect, it } from 'vitest';
import { applyChanges } from '../../core/annotation/change.ts';
import { importTiers } from '../../core/annotation/exchange.ts';
import { decodeWithGrid, encodeWithGrid } from '../../core/annotation/grid-bytes.ts';
import { setLabels } from '../../core/annotation/label-edits.ts';
import { mergeIntervals } from '../../core/annotation/merge.ts';
import { saidWithin } from '../../core/annotation/said.ts';
import { asProposal, type Grid, proposedMark } from '../../core/annotation/tier.ts';
import { readSpan } from '../../core/annotation/typed-time.ts';
import { isWorthOffering, materialOf } from '../../core/learning/material.ts';
import { directionOf, placeLabels, wrap } from '../../renderer/editor/label-layout.ts';
import { nextStep } from '../../renderer/editor/next-step.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };

/** Imported tiers, each from its labels and the times between them. */
function gridOf(end: number, tiers: Record<string, (string | number)[]>): Grid {
  const given = Object.entries(tiers).map(([name, parts]) => {
    const edges = [0, ...parts.filter((part) => typeof part === 'number'), end];
    const items = parts
      .filter((part) => typeof part === 'string')
      .map((text, i) => ({ start: edges[i], end: edges[i + 1], text }));
    return { name, kind: 'interval' as const, items };
  });
  return { start: 0, end, tiers: importTiers({ start: 0, end, tiers: given }, { start: 0, end }, 0).tiers };
}

const partsOf = (grid: Grid) => grid.tiers.map(({ marks }) => marks.flatMap(({ time, text }) => [time, text]).slice(1));

describe('labels', () => {
  it('wrap at spaces, or anywhere in a script that has none, and are cut at a whole letter', () => {
    const measure = (text: string) => text.replace(/\p{M}/gu, '').length;
    expect(wrap('one two three four', 9, 3, measure)).toEqual(['one two', 'three', 'four']);
    expect(wrap('one two three four', 9, 2, measure)).toEqual(['one two', 'three fo…']);
    expect(wrap('今日は晴れです', 4, 2, measure)).toEqual(['今日は晴', 'れです']);
    expect(wrap('ɛ̃ɛ̃ɛ̃ɛ̃', 3, 1, measure)).toEqual(['ɛ̃ɛ̃…']);
  });

  it('take their direction from their first letter', () => {
    expect(['(مرحبا) hi', 'hi مرحبا', '12'].map(directionOf)).toEqual(['rtl', 'ltr', 'ltr']);
  });

  it('move apart evenly, and take two rows where that is not enough', () => {
    const placed = (centres: number[]) =>
      placeLabels(centres.map((centre) => ({ centre, width: 9, room: 5 }))).map(({ x, row }) => [x, row]);
    expect(placed([0, 6, 40])).toEqual([
      [-2, 0],
      [8, 0],
      [40, 0],
    ]);
    expect(placed([0, 5, 10, 15])).toEqual([
      [0, -1],
      [10, -1],
      [5, 1],
      [15, 1],
    ]);
  });

  it('are not pasted beyond the end of a tier', () => {
    expect(() => setLabels(gridOf(2, { phones: ['a', 1, 'b'] }).tiers[0], 1, ['x', 'y'])).toThrow('room for 1');
  });
});

it('merges two phones into one, and keeps the words’ edges on the phones’', () => {
  const grid = gridOf(4, { words: ['ich', 2, 'rot'], phones: ['ɪ', 1, 'ç', 2, 'ʁ', 3, 'o'] });
  const merged = (text: string) => partsOf(applyChanges(grid, mergeIntervals(grid, grid.tiers[1], 2, text)));
  expect(merged('ç')).toEqual([
    ['ich', 3, 'rot'],
    ['ɪ', 1, 'ç', 3, 'o'],
  ]);
  expect(merged('ʁ')).toEqual([
    ['ich', 1, 'rot'],
    ['ɪ', 1, 'ʁ', 3, 'o'],
  ]);
});

it('gets a long recording’s grid as bytes, with nothing lost', () => {
  const grid = gridOf(3, { words: ['', 0.1 + 0.2, 'ʃ "x"', 2, ''], phones: ['a'] });
  const marks = [...grid.tiers[1].marks, { ...proposedMark(1 / 3, 0, 'aligner', 'b'), unsaid: true as const }];
  const value = { history: 'é', grid: { ...grid, tiers: [grid.tiers[0], { ...grid.tiers[1], marks, rejected: [2] }] } };
  expect(decodeWithGrid(encodeWithGrid(value).buffer as ArrayBuffer)).toEqual(value);
});

it('reads typed times', () => {
  const read = (text: string) => Object.values(readSpan(text, 10, { start: 0, end: 4000 }));
  expect(['12,5', '1:02.5', '1:00:01 s', '250ms', '-10 ms', '3.8-3.2', '2 s to +0.1'].map(read)).toEqual([
    [12.5, 12.5],
    [62.5, 62.5],
    [3601, 3601],
    [0.25, 0.25],
    [9.99, 9.99],
    [3.2, 3.8],
    [2, 2.1],
  ]);
  expect(() => read('soon')).toThrow('is not a time');
  expect(() => read('5000')).toThrow('outside the recording');
});

it('finds what a selection’s own speaker says', () => {
  const grid = gridOf(9, {
    Anna: ['', 1, 'good day', 4, ''],
    Ben: ['', 3, 'hello', 6, 'xxx'],
    'Anna - words': ['', 1, 'good', 2, 'day', 4, ''],
  });
  const said = (tier: number, start: number, end: number) => saidWithin(grid, grid.tiers[tier], NAMES, { start, end });
  expect([said(0, 2, 4), said(2, 0, 5), said(1, 3.2, 3.9), said(1, 7, 8)]).toEqual(['day', 'good day', 'hello', '']);
});

it('knows the likely next step', () => {
  const checked = gridOf(3, { phones: ['a', 1, 'b'] });
  const proposed = { ...checked, tiers: checked.tiers.map((tier) => ({ ...tier, marks: tier.marks.map(asProposal) })) };
  expect([
    nextStep(gridOf(3, {}), '', NAMES),
    nextStep(gridOf(600, {}), '', NAMES),
    nextStep(gridOf(3, { Anna: ['hello', 1, 'xxx'] }), '', NAMES),
    nextStep(gridOf(3, {}), 'hello', NAMES),
    nextStep(gridOf(3, { Anna: ['hello', 1, ''] }), '', NAMES),
    nextStep(proposed, 'hello', NAMES),
    nextStep(checked, 'hello', NAMES),
  ]).toEqual(['propose', 'transcribe', 'transcribe', 'transcript', 'transcript', 'review', 'export-all']);
});

it('offers learning after twenty short words, never for utterances, and again only once there is more', () => {
  const run = (count: number, step: number) => Array.from({ length: count }, (_, i) => ['a', (i + 1) * step]).flat();
  const material = (words: number) =>
    materialOf(
      gridOf(words * 0.75 + 1, { words: [...run(words, 0.75), ''], phones: [...run(3 * words, 0.25), ''] }),
      NAMES,
      false,
    );
  expect([19, 20].map((words) => isWorthOffering(material(words), 0))).toEqual([false, true]);
  expect([25, 45].map((words) => isWorthOffering(material(words), material(20).boundaries))).toEqual([false, true]);
  expect(materialOf(gridOf(301, { Anna: [...run(300, 1), ''] }), NAMES, true).boundaries).toBe(0);
});
