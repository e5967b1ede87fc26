import { describe, expect, it } from 'vitest';
import {
  acceptBoundaries,
  addManualBoundary,
  handlesAt,
  moveBoundaries,
  removeBoundaries,
} from '../../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { annotationOf, extentOf, importTiers } from '../../../core/annotation/exchange.ts';
import { shiftLabels } from '../../../core/annotation/label-edits.ts';
import { applyCandidates, spareCandidates } from '../../../core/annotation/proposals.ts';
import { keepMine, takeTheirs } from '../../../core/annotation/reconcile.ts';
import { edited, gridOf } from '../../support/grids.ts';

const twoTiers = () =>
  gridOf({ words: [[0], [0.2, 'hi'], [0.6]], phones: [[0], [0.2, 'h'], [0.3, 'aɪ', 'proposed'], [0.6]] });
const times = (marks) => marks.map(([time]) => time);

describe('boundaries', () => {
  it('moves coinciding boundaries together, and stops them at the nearest neighbour of any', () => {
    const grid = twoTiers();
    const changes = moveBoundaries(grid, handlesAt(grid, grid.tiers[0], 0.2, true), 0.5);
    expect(edited(grid, changes, 0)[1][0]).toBeCloseTo(0.2999, 9);
    expect(edited(grid, changes, 1)[1][0]).toBeCloseTo(0.2999, 9);
  });

  it('moves one alone when unlinked, and never the start', () => {
    const grid = twoTiers();
    const changes = moveBoundaries(grid, handlesAt(grid, grid.tiers[0], 0.2, false), 0.5);
    expect([times(edited(grid, changes, 0)), times(edited(grid, changes, 1))]).toEqual([
      [0, 0.5, 0.6],
      [0, 0.2, 0.3, 0.6],
    ]);
    expect(handlesAt(grid, grid.tiers[0], 0, true)).toEqual([]);
  });

  it('keeps the label on the left of a new boundary, and refuses a second at one time or at the ends', () => {
    const grid = twoTiers();
    expect(edited(grid, addManualBoundary(grid, grid.tiers[0], 0.4)).slice(1, 3)).toEqual([
      [0.2, 'hi', 'manual'],
      [0.4, '', 'manual'],
    ]);
    for (const time of [0, 0.2, 1, Number.NaN]) expect(addManualBoundary(grid, grid.tiers[0], time)).toEqual([]);
  });

  it('joins the labels around a removed boundary', () => {
    const grid = twoTiers();
    expect(edited(grid, removeBoundaries(grid.tiers[1], 2), 1)[1]).toEqual([0.2, 'haɪ', 'manual']);
  });

  it('accepts proposals and leaves other states alone', () => {
    const grid = twoTiers();
    expect(edited(grid, acceptBoundaries(handlesAt(grid, grid.tiers[1], 0.3, true)), 1)[2]).toEqual([
      0.3,
      'aɪ',
      'accepted',
    ]);
    expect(acceptBoundaries(handlesAt(grid, grid.tiers[1], 0.2, true))).toEqual([]);
  });
});

describe('shifting labels', () => {
  const grid = gridOf({ phones: [[0, 'a'], [0.1, 'b'], [0.2, 'c'], [0.3], [0.4, 'd']] });

  it('moves a run into the next blank', () => {
    expect(edited(grid, shiftLabels(grid.tiers[0], 1, 1)).map(([, text]) => text)).toEqual(['a', '', 'b', 'c', 'd']);
    expect(edited(grid, shiftLabels(grid.tiers[0], 4, -1)).map(([, text]) => text)).toEqual(['a', 'b', 'c', 'd', '']);
  });

  it('refuses to push a label off the end', () => {
    expect(() => shiftLabels(grid.tiers[0], 1, -1)).toThrow(/no blank interval to the left/);
  });
});

describe('proposing', () => {
  const candidates = [0.1, 0.21, 0.35, 0.55, 0.8, 0.9].map((time) => ({ time, strength: time === 0.9 ? 0.3 : 0.7 }));

  it('replaces open proposals only, and keeps out of labelled intervals and away from checked boundaries', () => {
    const grid = gridOf({
      phones: [
        [0],
        [0.05, '', 'proposed'],
        [0.2, '', 'accepted'],
        [0.5, 'a', 'proposed'],
        [0.6, '', 'proposed'],
        [0.7, '', 'bulk'],
      ],
    });
    expect(times(edited(grid, applyCandidates(grid, grid.tiers[0], candidates, 0.5, 'm')))).toEqual([
      0, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8,
    ]);
  });

  it('does not bring back a proposal that was removed or moved away', () => {
    let grid = gridOf({ phones: [[0]] });
    grid = applyChanges(grid, applyCandidates(grid, grid.tiers[0], candidates, 0.5, 'm'));
    grid = applyChanges(grid, removeBoundaries(grid.tiers[0], 1));
    grid = applyChanges(grid, moveBoundaries(grid, handlesAt(grid, grid.tiers[0], 0.35, false), 0.45));
    expect(times(edited(grid, applyCandidates(grid, grid.tiers[0], candidates, 0.2, 'm')))).toEqual([
      0, 0.21, 0.45, 0.55, 0.8, 0.9,
    ]);
    expect(spareCandidates(grid.tiers[0], candidates, grid).map(({ time }) => time)).toEqual([0.35, 0.9]);
  });
});

describe('what may be learned from', () => {
  it('is only what lies between boundaries that a person vouched for', () => {
    const grid = gridOf({
      phones: [
        [0],
        [0.1, 'a'],
        [0.2, 'b', 'accepted'],
        [0.3, 'c', 'imported'],
        [0.4, 'd', 'bulk'],
        [0.5, 'e'],
        [0.6, 'f', 'proposed'],
      ],
    });
    expect(checkedSpans(grid, grid.tiers[0], false)).toMatchObject([{ start: 0, end: 0.3, labelled: true }]);
  });

  it('leaves out a long blank that no one has reached, and takes blanks in a row for unlabelled phones', () => {
    const grid = gridOf({ phones: [[0], [0.1], [0.2]] });
    expect(checkedSpans(grid, grid.tiers[0], false)).toMatchObject([{ start: 0, end: 0.2, labelled: false }]);
    expect(checkedSpans(grid, grid.tiers[0], true)).toMatchObject([{ start: 0, end: 1 }]);
  });
});

describe('import', () => {
  const items = [
    { start: 0, end: 0.1 + 0.2, text: 'a' },
    { start: 0.1 + 0.2, end: 0.99999, text: ' b\n' },
  ];
  const annotation = { start: 0, end: 0.99999, tiers: [{ name: 'x', kind: 'interval' as const, items }] };

  it('keeps times and labels exactly', () => {
    const extent = extentOf([annotation], 1);
    expect(annotationOf({ ...extent, tiers: importTiers(annotation, extent, 0).tiers })).toEqual(annotation);
  });

  it('fills up to the end of longer audio with a blank', () => {
    const extent = extentOf([annotation], 3);
    expect(annotationOf({ ...extent, tiers: importTiers(annotation, extent, 0).tiers }).tiers[0].items).toEqual([
      ...items,
      { start: 0.99999, end: 3, text: '' },
    ]);
  });

  it('loses no point that shares its time with another', () => {
    const points = { name: 'tones', kind: 'point' as const, items: ['H', 'L'].map((text) => ({ time: 0.5, text })) };
    const { tiers, warnings } = importTiers({ start: 0, end: 1, tiers: [points] }, { start: 0, end: 1 }, 0);
    expect(tiers.map((tier) => [tier.name, tier.marks[0].text])).toEqual([
      ['tones', 'H'],
      ['tones 2', 'L'],
    ]);
    expect(warnings).toHaveLength(1);
  });
});

describe('settling a difference', () => {
  const grid = gridOf({ mine: [[0], [0.2, 'aɪ'], [0.6]], theirs: [[0], [0.2, 'a'], [0.4, 'ɪ'], [0.65]] });
  grid.tiers[1].labeller = 'colleague';
  const pair = { mine: grid.tiers[0], theirs: grid.tiers[1] };

  it('takes their boundary with the labels around it', () => {
    expect(
      edited(grid, takeTheirs(grid, pair, { kind: 'extra', time: 0.4 })).map(([time, text]) => [time, text]),
    ).toEqual([
      [0, ''],
      [0.2, 'a'],
      [0.4, 'ɪ'],
      [0.6, ''],
    ]);
    expect(times(edited(grid, takeTheirs(grid, pair, { kind: 'moved', time: 0.6, proposedTime: 0.65 })))).toEqual([
      0, 0.2, 0.65,
    ]);
  });

  function taking(tiers, time: number, proposedTime: number, linked = true) {
    const both = gridOf(tiers);
    const [mine, theirs] = both.tiers;
    theirs.labeller = 'colleague';
    const changes = takeTheirs(both, { mine, theirs }, { kind: 'moved', time, proposedTime }, linked);
    return applyChanges(both, changes).tiers.map(({ marks }) => marks.slice(1).map((mark) => mark.time));
  }

  it('takes along a boundary of mine that is in the way, to where they have that one', () => {
    const [early, late] = [
      [[0], [0.4, 't'], [0.43, 'a']],
      [[0], [0.435, 't'], [0.455, 'a']],
    ];
    const words = [[0], [0.4, 'ta']];
    expect(taking({ early, late, words }, 0.4, 0.455)).toEqual([[0.435, 0.455], [0.435, 0.455], [0.435]]);
    expect(taking({ late, early }, 0.455, 0.4)[0]).toEqual([0.4, 0.43]);
    expect(() => taking({ early, late: [[0], [0.455]] }, 0.4, 0.455)).toThrow(
      /"early" has a boundary in the way, at 0.430/,
    );
  });

  it.each([0.43, 0.452])('does not press another tier’s interval against its end at %s s', (end) => {
    const tiers = { words: [[0], [0.4, 'ta']], theirs: [[0], [0.45, 'ta']], phones: [[0], [0.4, 't'], [end, 'a']] };
    expect(() => taking(tiers, 0.4, 0.45)).toThrow(/Nothing was moved: tier "phones"/);
    expect(taking(tiers, 0.4, 0.45, false)).toEqual([[0.45], [0.45], [0.4, end]]);
  });

  it('keeps mine by changing neither', () => {
    const settled = applyChanges(grid, keepMine(grid, pair, { kind: 'extra', time: 0.4 }));
    expect(settled.tiers.map((tier) => tier.marks)).toEqual(grid.tiers.map((tier) => tier.marks));
    expect(settled.tiers[1].rejected).toEqual([0.4]);
  });
});
