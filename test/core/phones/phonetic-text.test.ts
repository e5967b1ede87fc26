import { expect, test } from 'vitest';
import { isUnspaced, phoneLabels } from '../../../core/phones/phonetic-text.ts';
import { pronounced, said } from '../../support/pronounced.ts';

test.each([
  ['ɕi', true],
  ['ɪt ɪz ə kæt', true],
  ['t͡sʰa˥ ma', true],
  ['h aɪ tʃ aj l d', false],
  ['b ɑ t əl', false],
  ['hh ay sil dh ah', false],
  ['n i3 h ao3', false],
])('tells whether %s has words with no spaces in them', (text, answer) => expect(isUnspaced(text)).toBe(answer));

test('cuts words into phones, with ties, diacritics and tones', async () => {
  expect(await said('ipa', 'ˈt͡ɕʰã˥˩.ᵐbr̥ə|kʷʼoː ma214#xu')).toBe('t͡ɕʰ ã˥˩ ᵐb r̥ ə | kʷʼ oː | m a²¹⁴ | x u');
  expect(await said('ipa', 'baˈna', { stress: true })).toBe('b a n ˈa');
});

test('a bar or a hash parts words of spaced phones, whose labels stay as typed', async () => {
  const words = await pronounced('ipa', 'h# HH AY1 | Y UW1 # OW1');
  expect(words.map(({ text, variants }) => [text, ...variants])).toEqual(
    ['h#', 'HH AY1', 'Y UW1', 'OW1'].map((one) => [one, one]),
  );
});

test('a mark among spaced phones gets no time of its own', () => {
  expect(phoneLabels('ˈ m a ː n ˧˥ . t ə ...')).toEqual(['m', 'ˈaː˧˥', 'n', 't', 'ə', '...']);
});
