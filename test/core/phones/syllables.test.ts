import { expect, it } from 'vitest';
import { onsetTest, syllabify } from '../../../core/phones/syllables.ts';

function divided(word: string, family: string, others: string[] = []): string {
  const phones = word.split(' ');
  const places = syllabify(
    phones,
    onsetTest(
      family,
      others.map((other) => other.split(' ')),
    ),
  );
  return [...Map.groupBy(phones, (_, i) => places[i]?.syllable).values()].map((own) => own.join('')).join('.');
}

it.each([
  ['en', 'ɛ k s t ɹ ə', 'ɛk.stɹə'],
  ['en', 'æ t l ə s', 'æt.ləs'],
  ['en', 's ɪ ŋ ɚ', 'sɪŋ.ɚ'],
  ['en', 'b ʌ ʔ n̩', 'bʌ.ʔn̩'],
  ['en', 'ə t̚ t ʰ æ k̚ k', 'ə.t̚tʰæk̚k'],
  ['en', 'æ k̚ k t̚ t ɚ', 'æk̚k.t̚tɚ'],
  ['de', 'ɡ ə ʃ p ʁ ɔ x ə n', 'ɡə.ʃpʁɔ.xən'],
  ['es', 'e k s t ɾ a', 'eks.tɾa'],
  ['fr', 'n a s j ɔ̃', 'na.sjɔ̃'],
])('divides by the onsets of %s: %s', (family, word, wanted) => {
  expect(divided(word, family)).toBe(wanted);
});

it('learns the onsets of any other language from the starts of its words', () => {
  expect([divided('a m b a', 'sw'), divided('a m b a', 'sw', ['m b u']), divided('a p r a', 'sw')]).toEqual([
    'am.ba',
    'a.mba',
    'a.pra',
  ]);
});
