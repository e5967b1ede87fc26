import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { tokenise } from '../../../core/phones/transcript.ts';
import { pronounced, said } from '../../support/pronounced.ts';
import { hasShared, sharedFiles } from '../../support/shared.ts';

describe('transcripts', () => {
  test.each([
    ['“Don’t,” she said—twice… OK?', 'Don’t|she|said|twice|OK'],
    ['well[laughs loudly]<cough>yes', 'well|[laughs loudly]|<cough>|yes'],
    ['$1,200.50 or 5% at 10:30, and/or', '$1,200.50|or|5%|at|10:30|and|or'],
    ["'tis the dogs' 'big bone' - goin'", "'tis|the|dogs'|big|bone|goin'"],
    ['a well-known U.S. end.Then', 'a|well-known|U.S|end|Then'],
    ['¿Qué?\u00a0«oui»\n\tनमस्ते।', 'Qué|oui|नमस्ते'],
    ['你好世界。', '你好|世界'],
  ])('%s', (text, words) =>
    expect(
      tokenise(text)
        .map((token) => token.text)
        .join('|'),
    ).toBe(words),
  );
});

describe('conventions', () => {
  const labels = (text: string) =>
    tokenise(text)
      .map((word) => word.text + (word.noise ? '!' : ''))
      .join('|');

  test.each([
    ['we:ll (0.4) I (.) ↑know::', 'we:ll|I|↑know::', 'w ɛ l | aɪ | n oʊ'],
    [
      '°fine° [see you] >very soon< .hh bye=',
      '°fine°|see|you|very|soon|.hh!|bye=',
      'f aɪ n | s i | j u | v ɛ ɹ i | s u n | spn | b aɪ',
    ],
    [
      'no (coughs) ( ) ((door bangs)) way(sighs)',
      'no|(coughs)!|( )!|((door bangs))!|way|(sighs)!',
      'n oʊ | spn | spn | spn | w eɪ | spn',
    ],
    [
      '<my cat> [/] cat [*] &-um xxx &=cries 0is +...',
      'my|cat|cat|&-um|xxx!|&=cries!',
      'm aɪ | k æ t | k æ t | ʌ m | spn | spn',
    ],
    ['(a)bout tea+cup moo@o [: cow] &+sl', '(a)bout|tea+cup|moo@o|&+sl', 'b aʊ t | t i k ʌ p | m u | s l'],
    ['{LG} +big -- bl- blue', '{LG}!|+big|bl-|blue', 'spn | b ɪ ɡ | b l | b l u'],
    ['one + two # $ Rome $ @@ 2 + 2', 'one|two|Rome|@@!|2|+|2', 'w ʌ n | t u | ɹ oʊ m | spn | t u | p l ʌ s | t u'],
    ['no *sighs* ??? *very*', 'no|*sighs*!|???!|very', 'n oʊ | spn | spn | v ɛ ɹ i'],
    ['Tom (who is my son) won', 'Tom|who|is|my|son|won', 't ɑ m | h u | ɪ z | m aɪ | s ʌ n | w ʌ n'],
  ])('%s', async (text, words, phones) => {
    expect(labels(text)).toBe(words);
    expect(await said('en', text)).toBe(phones);
    // A label of the words tier is read again when it is realigned.
    for (const { text: label } of tokenise(text).filter((word) => word.text !== '+'))
      expect(tokenise(label)).toHaveLength(1);
  });

  test('SPPAS’s spellings as said, elisions, liaisons and doubtful hearings', async () => {
    const words = await pronounced('fr', 'i(l) [je suis,chui] <la,le> les =z= os');
    expect(words.map(({ text }) => text)).toEqual(['i(l)', '[je suis,chui]', '<la,le>', 'les', 'os']);
    expect(words.slice(0, 3).map(({ variants }) => variants.length > 1 && variants[0])).toEqual(['i', 'ʃ ɥ i', 'l a']);
    expect(await said('fr', "[chat,/Sa/] c' bon")).toBe('ʃ a | s | b ɔ̃');
  });

  test.skipIf(!hasShared)(
    'conversation with SPPAS’s marks has phones for its words, and none for its marks',
    async () => {
      const files = sharedFiles('speech', 'transcribed', 'french').filter((file) => file.endsWith('.txt'));
      const words = await pronounced('fr', files.map((file) => readFileSync(file, 'utf8')).join('\n'));
      const odd = words.filter(({ text, source }) => source !== 'espeak' || !/\p{L}/u.test(text));
      expect(words.length).toBeGreaterThan(300);
      expect(new Set(odd.map(({ text, variants }) => `${text} ${variants[0]}`))).toEqual(new Set(['@ spn']));
    },
  );

  test('a word in brackets that names no noise may have been said', async () => {
    expect((await pronounced('en', '(maybe)'))[0].variants).toEqual(['spn', 'm eɪ b i']);
  });

  test('the mark of a pause makes one likelier', () => {
    expect(tokenise('a (1.2) b + c d').map(({ afterPunctuation }) => afterPunctuation)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test('a false start is the beginning of a word', async () => {
    expect(await said('en', 'th- this th- thing wh- str-')).toBe('ð | ð ɪ s | θ | θ ɪ ŋ | w | s t ɹ');
    expect(await said('und', 'kl- klasp', { dictionary: 'klasp k l a s p' })).toBe('k l | k l a s p');
  });

  test.each([
    ['en', '$12', 't w ɛ l v d ɑ l ɚ z'],
    ['en', '£1.50', 'w ʌ n p aʊ n d f ɪ f t i'],
    ['en', '$2 billion', 't u | b ɪ l j ə n d ɑ l ɚ z'],
    ['en', '-2 .25', 'm aɪ n ə s t u | p ɔɪ n t t u f aɪ v'],
    ['en', '–2 3/4', 'm aɪ n ə s t u | θ ɹ i k w ɔ ɹ t ɚ z'],
    ['fr', '2,10 €', 'd ø | ø ʁ o d i s'],
    ['fr', '-2', 'm w ɛ̃ d ø'],
    ['de', '€8', 'a x t ɔʏ ʁ oː'],
  ])('%s: %s keeps its sign, and is said with its unit last', async (language, text, phones) => {
    expect(labels(text)).toBe(text.replace(' ', '|'));
    expect(await said(language, text)).toBe(phones);
  });
});

describe('the user’s dictionary comes first', () => {
  const dictionary = "Ta t a\nta ʈ a\nma: m aː\nma m a\n'a ʔ a\na a\nk!a ǃ a\nl' l\n's s\nxxx k s\nıs ɯ s\nis i s";

  test.each([
    ['Ta ta TA', 't a | ʈ a | t a'],
    ["ma:, ma 'a “k!a” xxx", 'm aː | m a | ʔ a | ǃ a | k s'],
    ["l'a ma’s l'ma-a's", 'l a | m a s | l m a a s'],
  ])('%s', async (text, phones) => expect(await said('und', text, { dictionary })).toBe(phones));

  test('with Turkish capitals, and beside a guess', async () => {
    expect(await said('tr', 'Is İs', { dictionary })).toBe('ɯ s | i s');
    expect(await pronounced('fr', "l'ami", { dictionary })).toMatchObject([
      { source: 'espeak', variants: ['l a m i'] },
    ]);
  });

  test('a correction holds in any letter case, unless the dictionary has two words', async () => {
    expect(await said('und', 'MA ta Ta', { dictionary, corrections: 'ma\tm o\nta\tt o' })).toBe('m o | t o | t a');
  });

  test('spaces in Chinese are kept, and text without is cut into listed words', async () => {
    const options = { dictionary: '我 w o\n在家 ts ai tɕ a\n看 k a n\n书 ʂ u\n行 ɕ i ŋ' };
    const words = async (language: string, text: string) =>
      (await pronounced(language, text, options)).map((word) => `${word.text}:${word.source}`).join(' ');
    expect(await words('und', '我在家看书')).toBe('我:dictionary 在家:dictionary 看:dictionary 书:dictionary');
    expect(await words('und', '我 在家 看书')).toBe('我:dictionary 在家:dictionary 看书:dictionary');
    expect(await words('cmn', '我去银行')).toMatch(/ 银行:espeak$/);
  });
});
