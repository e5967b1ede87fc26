import { expect, it } from 'vitest';
import { utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { unalignedAmong } from '../../../core/corpus/unaligned.ts';
import { type Brief, gridOf } from '../../support/grids.ts';

const NAMES = { wordTier: 'words', phoneTier: 'phones' };
const aligned = (...labels: string[]): Brief[] => [
  [0],
  ...[...labels, ''].map((text, i): Brief => [0.2 + 0.1 * i, text, 'proposed']),
];

it.each([
  ['no words', 'she sat', {}, true],
  ['the words of an earlier text', 'she sat down', { words: aligned('she', 'sat'), phones: aligned('ʃ') }, true],
  ['its words', 'She, sat!', { words: aligned('She', 'sat') }, false],
  ['marks that are no words', 'she (0.5) sat [: sits]', { words: aligned('she', 'sat') }, false],
  ['phones alone', 'S i', { phones: aligned('ʃ', 'i') }, false],
  ['words that a person typed', 'she sat', { words: [[0], [0.2, 'he'], [0.4]] }, false],
  ['no text', 'xxx', {}, false],
  ['nothing to say', '...', {}, false],
])('tells whether an utterance with %s is still to be aligned', (_, text, tiers, expected) => {
  const grid = gridOf({ said: [[0], [0.1, text], [0.9]], ...tiers });
  grid.tiers[0].role = 'utterances';
  expect(unalignedAmong(grid, utterancesOf(grid, NAMES), NAMES)).toHaveLength(Number(expected));
});
