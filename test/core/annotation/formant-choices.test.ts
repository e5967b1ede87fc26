import { expect, it } from 'vitest';
import { moveBoundaries } from '../../../core/annotation/boundary-edits.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import {
  choiceAmong,
  choiceTier,
  chooseFormants,
  withChoicesRelabelled,
} from '../../../core/annotation/formant-choices.ts';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { type Brief, gridOf } from '../../support/grids.ts';

const VOWEL = { start: 0.2, end: 0.4, text: 'a' };
const PHONES: Brief[] = [[0], [0.2, 'a'], [0.4, 'e'], [0.6]];

function chosen(tiers: Record<string, Brief[]>) {
  const grid = gridOf(tiers);
  return applyChanges(grid, chooseFormants(grid, 'phones', VOWEL, 5350));
}

const edited = (grid, changes) => applyChanges(grid, withChoicesRelabelled(grid, changes));
const retyped = (grid, tier: number, text: string) => edited(grid, setLabel(grid.tiers[tier], 1, text));
const choiceOf = (grid, vowel) => choiceAmong(choiceTier(grid, 'phones').marks, { ...VOWEL, ...vowel });

it('keeps a choice with a vowel that is cleared and typed anew', () => {
  const grid = retyped(retyped(chosen({ phones: PHONES }), 0, ''), 0, 'aː');
  expect(choiceTier(grid, 'phones').marks.map(({ text }) => text)).toEqual(['aː: 5350 Hz']);
});

it('keeps it for the vowel when a word of the same spelling, or another speaker’s phone, is retyped', () => {
  const grid = chosen({ phones: PHONES, words: PHONES, 'Ben - phones': PHONES });
  expect(choiceOf(retyped(grid, 1, 'an'), {})).toBe(5350);
  expect(choiceTier(retyped(grid, 2, 'o'), 'phones')).toBe(choiceTier(grid, 'phones'));
});

it('does not hand it to the neighbour that a boundary’s move brings over it', () => {
  const grid = chosen({ phones: PHONES });
  const moved = edited(grid, moveBoundaries(grid, [{ tier: grid.tiers[0], index: 2 }], 0.25));
  expect(choiceOf(moved, { start: 0.25, end: 0.6, text: 'e' })).toBeUndefined();
});
