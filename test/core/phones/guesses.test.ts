import { describe, expect, test } from 'vitest';
import { hasVowel } from '../../../core/phones/articulation.ts';
import { Espeak } from '../../../core/phones/espeak.ts';
import { readingOf } from '../../../core/phones/espeak-symbols.ts';
import { listLanguages, ownLetterOf } from '../../../core/phones/languages.ts';
import { pronounced, said } from '../../support/pronounced.ts';

describe('words in context and as typed', () => {
  test.each([
    ['fr', 'ils y ont deux enfants', 'i l z | i | ɔ̃ | d ø z | ɑ̃ f ɑ̃'],
    ['ru', 'к нам в сад', 'k | n ɑ m | f | s ɑ t'],
    ['ru', 'дверь', 'd vʲ e rʲ'],
    ['cs', 'v lese', 'v | l e s e'],
    ['cs', 'ten vlk', 't e n | v l̩ k'],
    ['fr', 'la nuit', 'l a | n ɥ i'],
    ['pl', 'w domu', 'v | d ɔ m u'],
    ['el', "σ' αγαπώ", 's | a ɣ a p o'],
    ['hu', 's te', 'ʃ | t ɛ'],
    ['en-gb', 'a dog', 'ɐ | d ɒ ɡ'],
    ['de', 'Weg, weg', 'v eː k | v ɛ k'],
    ['tr', 'Irmak ILIK', 'ɯ r m a k | ɯ ɫ ɯ k'],
    ['ru', 'му́ка, мука́, хорошо́', 'm u k a | m u k ɑ | x ʌ r ʌ ʃ o'],
  ])('%s: %s', async (language, text, phones) => expect(await said(language, text)).toBe(phones));

  test('are offered beside the reading in isolation', async () => {
    const [les, , letter] = await pronounced('fr', 'les ours, y');
    expect([les.variants, letter.variants]).toEqual([
      ['l e z', 'l e'],
      ['i', 'i ɡ ʁ ɛ k'],
    ]);
  });
});

describe('every language', () => {
  test.each([
    ['ga', 'cat', 'k ɑ t̪'],
    ['ga', 'teach', 'tʲ ɑ x'],
    ['ky', 'жаңы көл', 'dʒ ɑ ŋ ɯ | k ø l'],
    ['fo', 'hús', 'h ʉuː s'],
    ['am', 'ጸሐይ', 'tsʼ ə h a j'],
    ['lb', 'Dach', 'd ɑ χ'],
    ['uz', 'choy', 'tʃ ɑ j'],
    ['cmn', '红 熊', 'x ʊ ŋ | ɕ j ʊ ŋ'],
    ['zh-HK', '八 東', 'p aː t | t ʊ ŋ'],
    ['hi', 'पेड़', 'p eː ɽ'],
    ['am', 'ቃል', 'kʼ a l'],
    ['si', 'අඹ', 'ɐ ᵐb ə'],
    ['ja', '今日は新聞を買った', 'kʲ oː | w a | ɕ i m b ɯ ɴ | o | k a tː a'],
  ])('%s: %s', async (language, text, phones) => expect(await said(language, text)).toBe(phones));

  test.each([
    ['th', 'น้ำ', /Thai needs a dictionary/],
    ['my', 'ရေ', /Burmese.* needs a dictionary/],
    ['he', 'כלב', /does not show the vowels/],
    ['ar', 'يكتبون', /does not show the vowels/],
    ['ja', '彁', /kanji/],
    ['ko', '漢', /cannot read/],
    ['en', 'дом', /cannot read/],
  ])('%s: %s is said to be unknown', async (language, text, cause) => {
    expect(await pronounced(language, text)).toMatchObject([
      { variants: ['spn'], cause: expect.stringMatching(cause) },
    ]);
  });

  /** The months and days of the language where Unicode's data have them, numbers, and each letter of its script between others. */
  function wordsOf(code: string) {
    const [locale] = Intl.DateTimeFormat.supportedLocalesOf(/^[a-z]{2,3}(?=-|$)/.exec(code) ?? []);
    const dates = Array.from({ length: locale ? 12 : 0 }, (_, i) =>
      new Date(2024, i, 3 + i).toLocaleDateString(locale, { month: 'long', weekday: 'long' }),
    );
    const own = ownLetterOf(code);
    const letters = LETTERS.filter((letter) => own.test(letter)).slice(0, 70);
    const made = letters.map((letter, i) => letters[0] + letter + letters[(7 * i) % letters.length]);
    return {
      real: dates.flatMap((date) => date.match(/[\p{L}\p{M}]{3,}/gu) ?? []).filter((word) => own.test(word)),
      made,
    };
  }
  const LETTERS = Array.from({ length: 0xad00 }, (_, i) => String.fromCharCode(i)).filter((one) =>
    /[\p{Ll}\p{Lo}]/u.test(one),
  );

  test('gives only known sounds, drops no phoneme, and reads its own words or says that it needs a dictionary', async () => {
    const espeak = await Espeak.load();
    const faults: string[] = [];
    const languages = (await listLanguages()).filter(({ code }) => code !== 'ipa');
    for (const { code, note } of languages) {
      const { real, made } = wordsOf(code);
      const output = [...new Set([...real, ...made, '1', '27', '3456'])]
        .map((word) => espeak.transcribe(word, espeak.voiceOf(code) ?? ''))
        .join(' ');
      const phonemes = new Set(output.replace(/\(.*?\)/g, '_').split(/[_\s]+/));
      for (const phoneme of phonemes) {
        const { words, strange } = readingOf(`t_${phoneme}_t`, code);
        const isLost = /[\p{Ll}\p{Lu}?@&]/u.test(phoneme.replace(/ɜ$/, '')) && words[0].join('') === 'tt';
        if (isLost || strange.length > 0 || /[ -@[-`{-~A-Z]/.test(words[0].join('')))
          faults.push(`${code}: ${phoneme}`);
      }
      const read = await pronounced(code, real.join(', '));
      const good = read.filter(({ source, variants }) => source !== 'unknown' && hasVowel(variants[0]));
      if (!note && good.length < 0.9 * read.length) faults.push(`${code}: ${good.length} of ${read.length} words`);
    }
    expect(faults).toEqual([]);
    expect(languages.length).toBeGreaterThan(130);
  }, 60_000);
});

describe('one phone set', () => {
  test.each([
    ['CMUdict’s', {}, 'j u | z u b l i'],
    ['ARPAbet with stress', { phoneSet: 'arpabet' }, 'Y UW1 | Z UW1 B L IY0'],
    ['the IPA with stress', { stress: true }, 'j ˈu | z ˈu b l i'],
    ['a dictionary’s ARPAbet', { dictionary: 'boat b ow t' }, 'y uw | z uw b l iy'],
    ['a dictionary’s X-SAMPA', { dictionary: 'shoe S u:\nhat h { t' }, 'j u: | z u: b l i'],
    ['that of most of a dictionary', { dictionary: 'a AH0\nboat B OW1 T\nyou j uː' }, 'Y UW1 | Z UW1 B L IY0'],
    ['the IPA for plain letters', { dictionary: 'mat m a t', stress: true }, 'j ˈu | z ˈu b l i'],
    ['a dictionary’s IPA', { dictionary: 'shoe ʃ uː' }, 'j uː | z uː b l i'],
    ['the one asked for', { dictionary: 'you jʊ', phoneSet: 'arpabet' }, 'Y UH1 | Z UW1 B L IY0'],
    ['that of the rest, for a correction', { corrections: 'you\tY AH0' }, 'j ə | z u b l i'],
  ] as const)('is %s', async (_, options, phones) => expect(await said('en', 'you zoobly', options)).toBe(phones));

  test('a large dictionary’s is closed: other sounds become its nearest', async () => {
    const dictionary = Array.from({ length: 600 }, (_, i) => `w${i}\tz ʉː b l i aj t`).join('\n');
    expect(await said('en', 'zoo tie', { dictionary })).toBe('z ʉː | t aj');
  });

  test('ARPAbet has no label of its own for a reduced form', async () => {
    const words = await pronounced('en-gb', 'a ladder nearly bottled', { phoneSet: 'arpabet' });
    const labels = words.flatMap(({ variants }) => variants.flatMap((one) => one.split(' ')));
    expect(labels.filter((label) => !/^([AEIOU][A-Z][012]|[B-DF-HJ-NP-TV-Z][HG]?)$/.test(label))).toEqual([]);
    expect(new Set(words[1].variants)).toEqual(new Set(['L AE1 D AH0']));
  });
});
