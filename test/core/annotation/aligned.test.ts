import { describe, expect, it } from 'vitest';
import { applyAlignment } from '../../../core/annotation/aligned.ts';
import { acceptMarks, removeBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { applyRetiming, freeRuns } from '../../../core/annotation/retiming.ts';
import { intervals } from '../../support/corpus.ts';
import { edited, gridOf } from '../../support/grids.ts';

const aligned = (items) => ({ intervals: items, method: 'aligner', confidenceAt: () => 0.9 });
const changesFor = (...args: Parameters<typeof applyAlignment>) => applyAlignment(...args).changes;

describe('applyAlignment', () => {
  it('replaces proposals, and labels but does not move a checked boundary', () => {
    const grid = gridOf({ phones: [[0], [0.15, '', 'proposed'], [0.4, '', 'accepted']] });
    expect(
      edited(grid, changesFor(grid, grid.tiers[0], grid, aligned(intervals(1, '', 0.2, 'a', 0.401, 'b', 0.7, '')))),
    ).toEqual([
      [0, '', 'manual'],
      [0.2, 'a', 'proposed'],
      [0.4, 'b', 'accepted'],
      [0.7, '', 'proposed'],
    ]);
  });

  it('leaves an interval with a typed label whole', () => {
    const grid = gridOf({ phones: [[0], [0.3, 'mine'], [0.6, '', 'proposed']] });
    const result = edited(
      grid,
      changesFor(grid, grid.tiers[0], grid, aligned(intervals(1, '', 0.3, 'a', 0.45, 'b', 0.6, 'c', 0.8, ''))),
    );
    expect(result.map(([time, text]) => [time, text])).toEqual([
      [0, ''],
      [0.3, 'mine'],
      [0.6, 'c'],
      [0.8, ''],
    ]);
  });

  it('keeps a removed boundary and a cleared label, but no check between other labels', () => {
    const items = intervals(1, '', 0.1, 'a', 0.2, 'b', 0.3, 'c', 0.4, 'd', 0.5, '');
    let grid = gridOf({ phones: [[0]] });
    grid = applyChanges(grid, changesFor(grid, grid.tiers[0], grid, aligned(items)));
    grid = applyChanges(grid, acceptMarks(grid.tiers[0], grid.tiers[0].marks.slice(4)));
    grid = applyChanges(grid, setLabel(grid.tiers[0], 3, ''));
    grid = applyChanges(grid, removeBoundaries(grid.tiers[0], 2));
    const again = aligned(items.map((item) => ({ ...item, text: item.text.toUpperCase() })));
    expect(edited(grid, changesFor(grid, grid.tiers[0], grid, again)).map(([, text]) => text)).toEqual([
      '',
      'ab',
      '',
      'D',
      '',
    ]);
    expect(applyAlignment(grid, grid.tiers[0], grid, again).lapsed.map(({ time }) => time)).toEqual([0.4, 0.5]);
  });

  it('changes nothing outside a selection', () => {
    const grid = gridOf({ phones: [[0], [0.1, 'p', 'proposed'], [0.5, 'q', 'proposed'], [0.9, '', 'proposed']] });
    const items = [
      { start: 0.3, end: 0.4, text: 'a' },
      { start: 0.4, end: 0.7, text: 'b' },
    ];
    const result = edited(grid, changesFor(grid, grid.tiers[0], { start: 0.3, end: 0.7 }, aligned(items)));
    expect(result.map(([time, text]) => [time, text])).toEqual([
      [0, ''],
      [0.1, 'p'],
      [0.3, 'a'],
      [0.4, 'b'],
      [0.7, 'q'],
      [0.9, ''],
    ]);
  });
});

describe('retiming', () => {
  const grid = gridOf({
    phones: [
      [0],
      [0.1, 'a', 'proposed'],
      [0.2, 'b'],
      [0.3, 'c', 'proposed'],
      [0.4, 'd', 'proposed'],
      [0.5, '', 'proposed'],
    ],
    words: [[0], [0.1, 'abc', 'proposed'], [0.4, 'd', 'accepted'], [0.5, '', 'proposed']],
  });
  const stretches = freeRuns(grid, grid.tiers[0], 0, 9);

  it('is held by checked boundaries of any tier', () => {
    expect(stretches).toEqual([
      { start: 0, end: 0.2, labels: ['', 'a'] },
      { start: 0.2, end: 0.4, labels: ['b', 'c'] },
      { start: 0.4, end: 1, labels: ['d', ''] },
    ]);
  });

  it('takes word boundaries along', () => {
    const changes = applyRetiming(grid, grid.tiers[0], [
      { ...stretches[0], boundaries: [{ time: 0.12, confidence: 0.5 }] },
    ]);
    expect([edited(grid, changes, 0)[1], edited(grid, changes, 1)[1]]).toEqual([
      [0.12, 'a', 'proposed'],
      [0.12, 'abc', 'proposed'],
    ]);
  });

  it('leaves the other speaker’s boundary where a turn passes', () => {
    const turns = gridOf({
      'A - phones': [[0], [0.1, 'a', 'proposed'], [0.5, '', 'proposed']],
      'B - phones': [[0], [0.5, 'b', 'proposed'], [0.9, '', 'proposed']],
    });
    const [run] = freeRuns(turns, turns.tiers[0], 0, 9);
    const boundaries = [0.1, 0.45].map((time) => ({ time, confidence: 1 }));
    const changes = applyRetiming(turns, turns.tiers[0], [{ ...run, boundaries }]);
    expect([edited(turns, changes, 0)[2][0], edited(turns, changes, 1)[1][0]]).toEqual([0.45, 0.5]);
  });

  it('leaves a stretch whole if its words would pass a boundary of their own tier', () => {
    const unlinked = gridOf({
      phones: [[0], [0.1, 'a', 'proposed'], [0.5, '', 'proposed']],
      words: [[0], [0.1, 'a', 'proposed'], [0.2, 'b'], [0.5, '', 'proposed']],
    });
    const [run] = freeRuns(unlinked, unlinked.tiers[0], 0, 9);
    const boundaries = [0.3, 0.5].map((time) => ({ time, confidence: 1 }));
    expect(applyRetiming(unlinked, unlinked.tiers[0], [{ ...run, boundaries }])).toEqual([]);
  });

  it('draws no other tier to a boundary that stays as it is', () => {
    const near = gridOf({
      phones: [[0], [0.1, 'a', 'proposed'], [0.5, '', 'proposed']],
      syllables: [[0], [0.100004, 'a', 'proposed'], [0.5, '', 'proposed']],
    });
    const [run] = freeRuns(near, near.tiers[0], 0, 9);
    const boundaries = near.tiers[0].marks.slice(1).map(({ time, confidence }) => ({ time, confidence }));
    expect(applyRetiming(near, near.tiers[0], [{ ...run, boundaries }])).toEqual([]);
  });

  it('leaves a stretch that has been edited meanwhile', () => {
    expect(
      applyRetiming(grid, grid.tiers[0], [
        { ...stretches[1], labels: ['b', 'x'], boundaries: [{ time: 0.33, confidence: 1 }] },
      ]),
    ).toEqual([]);
  });
});
