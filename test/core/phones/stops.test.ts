import { expect, test } from 'vitest';
import { closes } from '../../../core/annotation/closures.ts';
import { notationOfTier, stopOf } from '../../../core/phones/stops.ts';

const closuresOf = (text: string) =>
  text
    .split(' ')
    .map((label, _, all) => stopOf(label, notationOfTier(all))?.closure ?? '-')
    .join(' ');

test.each([
  ['t kʰ t͡ʃ ʤ t̪ k͡p ⁿd pː ɡ', 't̚ k̚ t̚ d̚ t̪̚ k͡p̚ ⁿd̚ p̚ ɡ̚'],
  ['ʔ t̚ t̚t s ta ə', '- - - - - -'],
  ['T CH JH G TH DH DX Q TCL AH0', 'TCL TCL DCL GCL - - - - - -'],
  ['t ch g ih', 'tcl tcl gcl -'],
  ['t_h tS g t` ? t_} @', 't_} t_} g_} t`_} - - -'],
  ['p a t a', 'p̚ - t̚ -'],
])('the closures of %s are written in its notation', (labels, closures) => {
  expect(closuresOf(labels)).toBe(closures);
});

test('a closure closes only its own stop', () => {
  const pairs = ['t̚ tʃ', 'TCL CH', 't_} t_h', 'k̚ t', 't̚ t̚', 'TCL TH', 't t'];
  expect(pairs.filter((pair) => closes(...pair.split(' ')))).toEqual(pairs.slice(0, 3));
});
