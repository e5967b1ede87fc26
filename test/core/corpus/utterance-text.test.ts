import { expect, it } from 'vitest';
import { setLabel } from '../../../core/annotation/label-edits.ts';
import { withTypedWords, withUtterancesRetyped } from '../../../core/corpus/utterance-text.ts';
import { edited, gridOf } from '../../support/grids.ts';

/** A star marks a word that was typed. */
const wordsOf = (labels: string) =>
  labels.split('|').map((label) => ({ text: label.replace('*', ''), typed: label.includes('*') }));

it.each([
  ['Well, the cat sat.', 'Well|the|dog*|sat', 'Well, the dog sat.'],
  ['the cat, the dog', 'the|dog*|the|dog', 'the dog, the dog'],
  ['I like it!', 'I|like|ice cream*', 'I like ice cream!'],
  ['we want to go', 'we|wanna*|go', 'we wanna go'],
  ['one, three', 'one||two*|three', 'one, two three'],
  ['one two', 'one|two|three*', 'one two three'],
  ['one two, three', 'one|*|three', 'one, three'],
  ['a new text here now', 'a|old|text|there*|now', 'a new text there now'],
  ['私は猫です。', '私|は|犬*|です', '私は犬です。'],
])('writes the typed words into “%s”', (text, labels, wanted) => {
  expect(withTypedWords(text, wordsOf(labels))).toBe(wanted);
});

it('leaves a tier of tones over the same words alone', () => {
  const names = { wordTier: 'words', phoneTier: 'phones' };
  const words = [[0], [0.1, 'one', 'proposed'], [0.5, 'two', 'proposed'], [0.9, '', 'proposed']];
  for (const [text, wanted] of [
    ['H L', 'H L'],
    ['One, two.', 'One, too.'],
  ]) {
    const grid = gridOf({ above: [[0], [0.1, text], [0.9]], words });
    const changes = withUtterancesRetyped(grid, setLabel(grid.tiers[1], 2, 'too'), names);
    expect(edited(grid, changes)[1][1]).toBe(wanted);
  }
});
