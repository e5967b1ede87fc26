import { expect, it } from 'vitest';
import { applyChanges } from '../../../core/annotation/change.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { acceptToken, dragBoundary, findToken } from '../../../core/corpus/tokens/edits.ts';
import { shapeOfToken, unlikenesses } from '../../../core/corpus/tokens/unlikeness.ts';
import { briefs, gridOf } from '../../support/grids.ts';
import { vowel } from '../../support/synthetic.ts';

const grid = gridOf({
  words: [[0], [0.2, 'sit', 'proposed'], [0.5, 'in', 'proposed'], [0.7, '', 'proposed']],
  phones: [
    [0],
    [0.2, 's', 'proposed'],
    [0.3, 'ɪ', 'proposed'],
    [0.4, 't', 'proposed'],
    [0.5, 'ɪ', 'proposed'],
    [0.6, 'n', 'proposed'],
    [0.7, '', 'proposed'],
  ],
});
const phones = grid.tiers[1];
const t = { recording: 1, tier: phones.id, start: 0.4, end: 0.5, label: 't', confidence: 0.8 };
const dragged = (from: number, to: number) => applyChanges(grid, dragBoundary(grid, phones, from, to, true).changes);
const labels = (tier) => briefs(tier).map(([time, text]) => `${time} ${text}`.trim());

it('removes the interval that a boundary is dragged across, and takes the word’s edge along', () => {
  expect(dragged(0.4, 0.52).tiers.map(labels)).toEqual([
    ['0', '0.2 sit', '0.52 in', '0.7'],
    ['0', '0.2 s', '0.3 ɪ', '0.52 ɪ', '0.6 n', '0.7'],
  ]);
  expect(dragged(0.5, 0.38).tiers.map(labels)).toEqual([
    ['0', '0.2 sit', '0.38 in', '0.7'],
    ['0', '0.2 s', '0.3 ɪ', '0.38 ɪ', '0.6 n', '0.7'],
  ]);
  expect(dragged(0.3, 0.9).tiers[1].marks.map(({ text }) => text)).toEqual(['', 's', 't', 'ɪ', 'n', '']);
});

it('finds a token again when it is moved or relabelled, and no neighbour in its place when it is gone', () => {
  expect(findToken(dragged(0.4, 0.49), t)).toMatchObject({ text: 't', edges: { start: 0.49, end: 0.5 } });
  expect(findToken(dragged(0.5, 0.59), { ...t, edge: 'end' }).edges).toEqual({ end: 0.59 });
  expect(findToken(applyChanges(grid, setLabel(phones, 3, 'ɾ')), t).text).toBe('ɾ');
  expect(findToken(dragged(0.4, 0.5), t)).toBeUndefined();
  expect(findToken(dragged(0.4, 0.5), { ...t, edge: 'start' })).toBeUndefined();
});

it('accepts only the edges in question that are in the picture', () => {
  const accepted = (token, view) =>
    applyChanges(grid, acceptToken(grid, findToken(grid, token), view, true)).tiers.map(({ marks }) =>
      marks.filter(({ state }) => state === 'accepted').map(({ time }) => time),
    );
  expect(accepted(t, grid)).toEqual([[0.5], [0.4, 0.5]]);
  expect(accepted({ ...t, edge: 'start' }, grid)).toEqual([[], [0.4]]);
  expect(accepted(t, { start: 0.45, end: 1 })).toEqual([[0.5], [0.5]]);
});

it('finds the one [i] among the tokens of a, however loud each is', () => {
  const sounds = Array.from({ length: 12 }, (_, i) => {
    const { samples, sampleRate } = vowel(
      100 + 7 * i,
      i === 5 ? [300, 2300, 3000] : [660 + 9 * i, 1260 - 11 * i, 2600],
      0.3,
    );
    return sourceOf({ samples: samples.map((sample) => sample / (1 + 10 * (i % 3))), sampleRate });
  });
  const shapes = sounds.map((sound) => shapeOfToken(sound, { start: 0.1, end: 0.2 }));
  const tokens = shapes.map((_, i) => ({ tier: i, label: 'a' }));
  const values = unlikenesses([...tokens, { tier: 0, label: 'u' }], [...shapes, shapes[0]]);
  expect(values.pop()).toBeNull();
  expect(values[5]).toBeGreaterThan(2 * Math.max(...values.toSpliced(5, 1)));
});
