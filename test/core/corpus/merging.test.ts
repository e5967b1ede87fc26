import { describe, expect, it } from 'vitest';
import {
  acceptAt,
  addManualBoundary,
  handlesAt,
  moveBoundaries,
  removeBoundaries,
} from '../../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { signed } from '../../../core/annotation/checkers.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { counterpartsOf, keepMine, takeTheirs } from '../../../core/annotation/reconcile.ts';
import { type Grid, newMark, proposedMark, tierNamed } from '../../../core/annotation/tier.ts';
import { alterTier, emptyTier, makeTier, removeTier } from '../../../core/annotation/tier-edits.ts';
import { mergedWords } from '../../../core/corpus/merging/keyed.ts';
import { mergeTiers } from '../../../core/corpus/merging/tiers.ts';
import { seededRandom } from '../../../core/dsp/random.ts';
import { openDifferences } from '../../../core/scoring/labellers.ts';
import { briefs, gridOf } from '../../support/grids.ts';

type Edit = (grid: Grid) => unknown[];
const done = (grid: Grid, who: string, ...edits: Edit[]): Grid =>
  edits.reduce((now, edit) => applyChanges(now, signed(edit(now), who)), grid);
const phones = (grid: Grid) => tierNamed(grid, 'phones');
const move = (from, to) => (grid) => moveBoundaries(grid, handlesAt(grid, phones(grid), from, true), to);
const accept = (time) => (grid) => acceptAt(grid, phones(grid), [time], true);
const label = (name, time, text) => (grid) => {
  const tier = grid.tiers.find((each) => each.name === name);
  return setLabel(tier, indexAt(tier.marks, time), text);
};

/** As aligning again does: every proposal moves a little, in all tiers alike. */
function realigned(grid: Grid, by: (time: number) => number): Grid {
  const fixed = new Set(
    grid.tiers.flatMap(({ marks }) => marks.filter((m) => m.state !== 'proposed').map((m) => m.time)),
  );
  const times = [...new Set(grid.tiers.flatMap(({ marks }) => marks.map(({ time }) => time))), grid.end].sort(
    (a, b) => a - b,
  );
  const moved = new Map(
    times.map((time, i) => {
      const room = Math.min(time - times[i - 1], times[i + 1] - time) / 2.5;
      return [time, fixed.has(time) || !room ? time : time + Math.max(-room, Math.min(room, by(time)))];
    }),
  );
  const anew = (mark) =>
    moved.get(mark.time) === mark.time
      ? mark
      : { ...mark, time: moved.get(mark.time), proposedTime: moved.get(mark.time) };
  return { ...grid, tiers: grid.tiers.map((tier) => ({ ...tier, marks: tier.marks.map(anew) })) };
}

function merge(base: Grid, mine: Grid, theirs: Grid) {
  const merged = mergeTiers({ base, mine, theirs }, 'Bo', (both) => openDifferences(mine, both, 0.001));
  const grid = applyChanges(mine, merged.changes);
  const pair = (name = 'phones') => counterpartsOf(grid, name, 'Bo, conflicts');
  const conflicts = (name = 'phones') => (pair(name) ? openDifferences(grid, pair(name), 0.001) : []);
  return { ...merged, grid, pair, conflicts };
}

const P = 'proposed';
const BASE = gridOf({
  words: [[0], [0.1, 'she', P], [0.4, 'sat', P], [0.8, '', P]],
  phones: [[0], [0.1, 'ʃ', P], [0.2, 'i', P], [0.4, 's', P], [0.5, 'æ', P], [0.7, 't', P], [0.8, '', P]],
});
const timesOf = (grid, name = 'phones') => tierNamed(grid, name).marks.map(({ time }) => time);

describe('two people’s changes', () => {
  it('are both kept, each with its name, even at neighbouring boundaries', () => {
    const { grid, conflicted } = merge(
      BASE,
      done(BASE, 'Al', move(0.2, 0.22)),
      done(BASE, 'Bo', move(0.4, 0.38), label('phones', 0.2, 'ɪ')),
    );
    expect([conflicted, timesOf(grid, 'words')]).toEqual([[], [0, 0.1, 0.38, 0.8]]);
    expect(phones(grid).marks.slice(2, 4)).toMatchObject([
      { time: 0.22, text: 'ɪ', checker: 'Al' },
      { time: 0.38, text: 's', checker: 'Bo' },
    ]);
  });

  it('at one boundary are one conflict, which either key settles', () => {
    const { grid, conflicted, conflicts, pair } = merge(
      BASE,
      done(BASE, 'Al', move(0.4, 0.43)),
      done(BASE, 'Bo', move(0.4, 0.39), move(0.7, 0.72)),
    );
    expect([conflicted, timesOf(grid)]).toEqual([['phones'], [0, 0.1, 0.2, 0.43, 0.5, 0.72, 0.8]]);
    expect(conflicts()).toMatchObject([{ kind: 'moved', time: 0.43, proposedTime: 0.39 }]);
    expect(timesOf(applyChanges(grid, takeTheirs(grid, pair(), conflicts()[0])), 'words')).toEqual([0, 0.1, 0.39, 0.8]);
    const kept = applyChanges(grid, keepMine(grid, pair(), conflicts()[0]));
    expect(openDifferences(kept, counterpartsOf(kept, 'phones', 'Bo, conflicts'), 0.001)).toEqual([]);
  });

  it('conflict if the boundaries would pass each other, or if one moves what the other removes', () => {
    const crossed = merge(BASE, done(BASE, 'Al', move(0.5, 0.65)), done(BASE, 'Bo', move(0.7, 0.6)));
    expect([crossed.conflicted, timesOf(crossed.grid)]).toEqual([['phones'], [0, 0.1, 0.2, 0.4, 0.65, 0.7, 0.8]]);
    const removed = merge(
      BASE,
      done(BASE, 'Al', move(0.5, 0.52)),
      done(BASE, 'Bo', (grid) => removeBoundaries(phones(grid), 4)),
    );
    expect(removed.conflicts()).toContainEqual(expect.objectContaining({ kind: 'missing', time: 0.52 }));
  });

  it('win over aligning again, on whichever side that was', () => {
    const again = realigned(BASE, () => 0.01);
    const checked = done(BASE, 'Bo', accept(0.2), move(0.4, 0.37));
    for (const { grid, conflicted } of [merge(BASE, again, checked), merge(BASE, checked, again)]) {
      expect(conflicted).toEqual([]);
      expect(timesOf(grid).map((time) => +time.toFixed(3))).toEqual([0, 0.11, 0.2, 0.37, 0.51, 0.71, 0.81]);
    }
  });

  it('bring along the phones of a retyped word', () => {
    const retyped = done(BASE, 'Bo', label('words', 0.4, 'sit'));
    retyped.tiers = retyped.tiers.with(1, {
      ...phones(retyped),
      marks: phones(retyped).marks.with(4, proposedMark(0.53, 0.7, 'test', 'ɪ')),
    });
    const { grid } = merge(
      BASE,
      realigned(BASE, () => -0.01),
      retyped,
    );
    expect(briefs(phones(grid)).slice(3, 6)).toEqual([
      [0.4, 's', P],
      [0.53, 'ɪ', P],
      [0.7, 't', P],
    ]);
  });

  it('in one silence are apart, and so are other words of one utterance', () => {
    const base = gridOf({ text: [[0], [0.8, 'she sat there'], [0.9]] });
    const say =
      (start, end, text): Edit =>
      () => [
        {
          kind: 'marks',
          tier: 1,
          remove: [],
          add: [newMark(start, 'manual', { text, typed: true }), newMark(end, 'manual')],
        },
      ];
    const { grid, conflicted } = merge(
      base,
      done(base, 'Al', say(0.1, 0.2, 'one'), label('text', 0.8, 'he sat there')),
      done(base, 'Bo', say(0.4, 0.6, 'two'), label('text', 0.8, 'she sat right here')),
    );
    expect([conflicted, grid.tiers[0].marks.map(({ text }) => text)]).toEqual([
      [],
      ['', 'one', '', 'two', '', 'he sat right here', ''],
    ]);
    expect(mergedWords({ base: 'a b c', mine: 'a x c', theirs: 'a y c' })).toBeUndefined();
  });

  it('meet in tiers that each has made under one name', () => {
    const empty = { ...BASE, tiers: [] };
    const own = { ...BASE, tiers: BASE.tiers.map((tier) => ({ ...tier, id: tier.id + 10 })) };
    const { grid, conflicted } = merge(empty, done(own, 'Al', move(0.2, 0.25)), done(BASE, 'Bo', accept(0.7)));
    expect([conflicted, grid.tiers.length]).toEqual([[], 2]);
    expect(phones(grid).marks.flatMap(({ time, checker }) => (checker ? [time, checker] : []))).toEqual([
      0.25,
      'Al',
      0.7,
      'Bo',
    ]);
  });

  it('of a point’s label are a conflict too', () => {
    const tier = { ...emptyTier(BASE, 'tones', 'point'), marks: [newMark(0.3, 'manual', { text: 'H', typed: true })] };
    const base = applyChanges(BASE, makeTier(tier));
    const { conflicts } = merge(
      base,
      done(base, 'Al', label('tones', 0.3, 'H*')),
      done(base, 'Bo', label('tones', 0.3, 'L')),
    );
    expect(conflicts('tones')).toMatchObject([{ kind: 'label', reference: 'H*', proposed: 'L' }]);
  });
});

it('renames and removes tiers, but keeps one that the other side has worked in', () => {
  const without = done(BASE, 'Bo', (grid) => [
    ...removeTier(phones(grid)),
    ...alterTier(grid.tiers[0], { name: 'lexemes' }),
  ]);
  expect(merge(BASE, BASE, without).grid.tiers.map(({ name }) => name)).toEqual(['lexemes']);
  const worked = done(BASE, 'Al', move(0.2, 0.22));
  expect(merge(BASE, worked, without)).toMatchObject({
    grid: { tiers: [{}, phones(worked)] },
    notes: [expect.stringContaining('It stays')],
  });
  expect(merge(BASE, without, worked).grid.tiers[1]).toMatchObject({ labeller: 'Bo', marks: phones(worked).marks });
});

it('keeps an unsettled conflict through later work and a later merge', () => {
  const first = done(BASE, 'Bo', move(0.2, 0.19));
  const { grid } = merge(BASE, done(BASE, 'Al', move(0.2, 0.23)), first);
  const later = merge(first, done(grid, 'Al', move(0.5, 0.53)), done(first, 'Bo', move(0.7, 0.66)));
  expect([timesOf(later.grid)[5], later.conflicts()]).toMatchObject([0.66, [{ time: 0.23, proposedTime: 0.19 }]]);
});

it('does not ask again what one side has answered', () => {
  const doubt = { start: 0.1, end: 0.4, text: 'she', reason: 'misfit', detail: '', verdict: 'open' };
  const having = (...doubts) => ({ ...BASE, tiers: BASE.tiers.with(0, { ...BASE.tiers[0], doubts }) });
  const [answered, moved] = [
    { ...doubt, verdict: 'right' },
    { ...doubt, end: 0.41 },
  ];
  for (const sides of [
    [having(answered), having(moved)],
    [having(moved), having(answered)],
  ])
    expect(merge(having(doubt), ...sides).grid.tiers[0].doubts).toEqual([answered]);
});

describe('random work on both sides', () => {
  function aligned(random): Grid {
    const [words, all] = [[newMark(0, 'manual')], [newMark(0, 'manual')]];
    let time = 0.2;
    for (let word = 0; word < 16; word++) {
      const isPause = word % 4 === 3;
      words.push(proposedMark(time, 0.8, 'aligner', isPause ? '' : `w${word}`));
      for (let n = isPause ? 1 : 2 + Math.floor(3 * random()); n > 0; n--) {
        all.push(proposedMark(time, 0.8, 'aligner', isPause ? '' : 'ptaiu'[Math.floor(5 * random())]));
        time += isPause ? 0.4 : 0.04 + 0.1 * random();
      }
    }
    return { start: 0, end: time, tiers: BASE.tiers.map((tier, i) => ({ ...tier, marks: [words, all][i] })) };
  }

  function worked(base: Grid, who: string, random, [from, to] = [0, base.end]): Grid {
    let grid = base;
    for (let n = 0; n < 12; n++) {
      const time = from + (to - from) * random();
      const index = Math.max(1, indexAt(phones(grid).marks, time));
      const at = phones(grid).marks[index].time;
      const isWordEdge = handlesAt(grid, phones(grid), at, true).length > 1;
      const edits = [
        move(at, at + 0.16 * (random() - 0.5)),
        accept(at),
        label('phones', at, `${who}${n}`),
        label('words', at, `${who}${n}`),
        (now) => addManualBoundary(now, phones(now), time),
        (now) => (isWordEdge ? [] : removeBoundaries(phones(now), index)),
      ];
      const edit = edits[Math.floor(7 * random())];
      grid = edit ? done(grid, who, edit) : realigned(grid, () => 0.06 * (random() - 0.5));
    }
    return grid;
  }

  const workOf = ({ marks }) => [
    ...marks.filter(({ checker }) => checker).map(({ time }) => time),
    ...marks.filter(({ typed, text }) => typed && text).map(({ text }) => text),
  ];
  const holds = (tier, item) => tier?.marks.some(({ time, text }) => text === item || Math.abs(time - item) <= 0.001);

  it('loses nothing that a person did, and keeps words on their phones', () => {
    for (let seed = 1; seed <= 400; seed++) {
      const random = seededRandom(seed);
      const base = aligned(random);
      const [mine, theirs] = ['Al', 'Bo'].map((who) => worked(base, who, random));
      const { grid, pair } = merge(base, mine, theirs);
      for (const [i, { name, marks }] of grid.tiers.slice(0, 2).entries()) {
        expect(
          marks.filter(({ time }, at) => time >= (marks[at + 1]?.time ?? grid.end)),
          `order, seed ${seed}`,
        ).toEqual([]);
        expect(
          workOf(mine.tiers[i]).filter((item) => !holds(grid.tiers[i], item)),
          `mine, seed ${seed}`,
        ).toEqual([]);
        const kept = [grid.tiers[i], pair(name)?.theirs, pair()?.theirs];
        expect(
          workOf(theirs.tiers[i]).filter((item) => !kept.some((tier) => holds(tier, item))),
          `theirs, seed ${seed}`,
        ).toEqual([]);
      }
      expect(timesOf(grid), `ties, seed ${seed}`).toEqual(expect.arrayContaining(timesOf(grid, 'words')));
    }
  });

  it('gives the one side that changed, and finds no conflict between work in different places', () => {
    for (let seed = 1; seed <= 200; seed++) {
      const random = seededRandom(seed);
      const base = aligned(random);
      const mine = worked(base, 'Al', random, [0, 0.35 * base.end]);
      const theirs = worked(base, 'Bo', random, [0.65 * base.end, base.end]);
      expect(merge(base, base, theirs).grid, `seed ${seed}`).toEqual(theirs);
      expect([merge(base, mine, base).changes, merge(base, mine, mine).changes], `seed ${seed}`).toEqual([[], []]);
      expect(merge(base, mine, theirs).conflicted, `seed ${seed}`).toEqual([]);
    }
  });
});
