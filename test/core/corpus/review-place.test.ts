import { expect, it } from 'vitest';
import { applyChanges } from '../../../core/annotation/change.ts';
import { isOpen } from '../../../core/annotation/doubts.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { denyPlace, placeAround, settlePlace } from '../../../core/corpus/review-place.ts';
import { filledPausesAt, giftsAt } from '../../../core/corpus/review-remedies.ts';
import { type Brief, briefs, gridOf } from '../../support/grids.ts';

const doubt = (reason, start, end, text = '') => ({ reason, start, end, text, detail: '', verdict: 'open' as const });
const proposed = (...marks: [number, string][]): Brief[] => [
  [0],
  ...marks.map(([time, text]): Brief => [time, text, 'proposed']),
];

/** Anna's "so" is cut off before "I", while Ben's word ends at the very same time. All of her boundaries up to "I" are doubtful. */
function cutOff(speechEnd = 0.5): Grid {
  const grid = gridOf({
    'anna - words': proposed([0.1, 'so'], [0.3, ''], [0.6, 'I'], [0.7, '']),
    'anna - phones': proposed([0.1, 's'], [0.2, 'o'], [0.3, ''], [0.6, 'aɪ'], [0.7, '']),
    'ben - words': proposed([0.2, 'mm'], [0.3, '']),
  });
  const doubts = [
    doubt('misfit', 0.1, 0.3, 'so'),
    doubt('untranscribed', 0.31, speechEnd),
    doubt('untranscribed', 0.85, 0.99),
  ];
  const tiers = grid.tiers.map((tier, i) => ({
    ...tier,
    marks: tier.marks.map((mark) => (mark.time > 0 && mark.time < 0.7 ? { ...mark, confidence: 0.2 } : mark)),
    ...(i === 0 && { doubts }),
  }));
  return { ...grid, tiers };
}

const placeIn = ({ tiers: [words] }: Grid) => placeAround(words, words.doubts[0]);
const open = ({ tiers }: Grid) =>
  tiers.map(({ marks }) => marks.filter(({ state }) => state === 'proposed').map(({ time }) => time));
const labels = ({ tiers }: Grid) => tiers.map((tier) => briefs(tier).map(([time, text]) => `${time} ${text}`.trim()));

it('settles the doubts that touch, and that speaker’s doubtful boundaries there, with one answer', () => {
  const grid = cutOff();
  expect(placeIn(grid)).toMatchObject({ start: 0.1, end: 0.5, doubts: { length: 2 } });
  const settled = applyChanges(grid, settlePlace(grid, grid.tiers[0], placeIn(grid)));
  expect(settled.tiers[0].doubts.filter(isOpen).map(({ start }) => start)).toEqual([0.85]);
  expect(open(settled)).toEqual([[0.7], [0.7], [0.2, 0.3]]);
});

it('checks no boundary of a word that was not said, so that aligning can take its time back', () => {
  const grid = cutOff();
  const denied = applyChanges(grid, denyPlace(grid, grid.tiers[0], placeIn(grid)));
  expect(open(denied)).toEqual(open(grid));
  expect(denied.tiers[0].doubts.map(({ verdict }) => verdict)).toEqual(['unsaid', 'right', 'open']);
  expect([denied.tiers[0].marks[1].unsaid, denied.tiers[1].marks[2].confidence]).toEqual([true, 0]);
});

it('gives speech to the word on either side, and leaves no sliver of the pause', () => {
  const given = (grid: Grid) =>
    giftsAt(grid, grid.tiers[0], placeIn(grid)).map(({ changes }) => labels(applyChanges(grid, changes)));
  const ben = ['0', '0.2 mm', '0.3'];
  expect(given(cutOff())).toEqual([
    [['0', '0.1 so', '0.5', '0.6 I', '0.7'], ['0', '0.1 s', '0.2 o', '0.5', '0.6 aɪ', '0.7'], ben],
    [['0', '0.1 so', '0.3 I', '0.7'], ['0', '0.1 s', '0.2 o', '0.3 aɪ', '0.7'], ben],
  ]);
  expect(given(cutOff(0.59))[0][0]).toEqual(['0', '0.1 so', '0.6 I', '0.7']);
  expect(given(cutOff(0.35))).toHaveLength(1);
});

it('offers the filled pauses of the language, among the words of the place', () => {
  const grid = cutOff();
  const texts = (language: string) =>
    filledPausesAt(grid, grid.tiers[0], placeIn(grid), language).map(({ text }) => text);
  expect([texts('en-gb'), texts('ipa')]).toEqual([['so uh', 'so um'], []]);
});
