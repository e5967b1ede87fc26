import { describe, expect, test } from 'vitest';
import { parseDictionary, readDictionary } from '../../../core/phones/dictionary.ts';
import { Espeak } from '../../../core/phones/espeak.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { tokenise } from '../../../core/phones/transcript.ts';

const phonesOf = (text: string, word: string) =>
  parseDictionary(text, 'd')
    .get(word)
    ?.map(({ phones }) => phones.join(' '));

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

describe('dictionaries', () => {
  test('take tabs or spaces, variants, and probability columns on any line', () => {
    const text = 'The\t0.99\t0.1\t1.0\t1.0\tð ə\nthe  0.5  ð i\nthe(3) d ə\nthe\t1\tv ə\n;;; a comment\n\nthe d ə';
    expect(phonesOf(text, 'the')).toEqual(['ð ə', 'ð i', 'd ə', 'v ə']);
    expect(
      parseDictionary(text, 'd')
        .get('the')
        ?.map(({ probability }) => probability),
    ).toEqual([0.99, 0.5, 1, 1]);
  });

  test('do not take X-SAMPA digits for probabilities', () => {
    expect(phonesOf('öl\t2 l\nöl 9 l\nöl\t6\tl\tx', 'öl')).toEqual(['2 l', '9 l', '6 l x']);
  });

  test('name the line and the word that has no phones', () => {
    expect(() => parseDictionary('a ə\r\ncat\t0.5', 'my.dict')).toThrow(
      /my.dict, line 2: the word "cat" has no phones/,
    );
  });

  test('may have a byte-order mark or an 8-bit code', () => {
    expect(readDictionary(Buffer.from('\ufeffa ə', 'utf16le'), 'd').dictionary.has('a')).toBe(true);
    const { dictionary, warnings } = readDictionary(Buffer.from('für f y 6', 'latin1'), 'my.dict');
    expect([...dictionary.keys()]).toEqual(['für']);
    expect(warnings[0]).toMatch(/my.dict/);
  });
});

describe('the lexicon', () => {
  const lookUp = async (lexicon: Lexicon, text: string) => {
    const { source, variants } = await lexicon.lookUp(tokenise(text)[0]);
    return [source, ...variants.map(({ phones }) => phones.join(' '))];
  };

  test("prefers the user's dictionary, then CMUdict, then eSpeak", async () => {
    const lexicon = new Lexicon('en', parseDictionary("don't D OW1 N", 'd'));
    expect(await lookUp(lexicon, 'Don’t')).toEqual(['dictionary', 'D OW1 N']);
    expect(await lookUp(lexicon, 'the')).toEqual(['cmudict', 'ð ə', 'ð ʌ', 'ð i']);
    expect(await lookUp(lexicon, 'fish-shop')).toEqual(['cmudict', 'f ɪ ʃ ʃ ɑ p']);
    expect(await lookUp(lexicon, 'blick')).toContain('b l ɪ k');
    expect(await lookUp(lexicon, '6')).toEqual(['espeak', 's ɪ k s']);
    expect(await lookUp(lexicon, '[laughs]')).toEqual(['noise', 'spn']);
    expect((await lookUp(lexicon, 'constructor'))[1]).toMatch(/^k ə n s t/);
  });

  test('offers the reduced forms of running speech, and both readings of a year', async () => {
    expect(await lookUp(new Lexicon('de'), 'sieben')).toEqual(['espeak', 'z iː b ə n', 'z iː b m']);
    expect(await lookUp(new Lexicon('en'), 'city')).toEqual(['cmudict', 's ɪ t i', 's ɪ ɾ i']);
    expect((await lookUp(new Lexicon('en'), '1066')).length).toBeGreaterThan(1);
  });

  test("drops eSpeak's marks of stress, tone and language", async () => {
    expect(await lookUp(new Lexicon('de'), 'Team')).toEqual(['espeak', 't iː m']);
    expect(await lookUp(new Lexicon('vi'), 'tiếng')).toEqual(['espeak', 't̪ iɛ ŋ']);
  });

  test('knows a language by its codes and its name, and refuses others unless there is a dictionary', async () => {
    const espeak = await Espeak.load();
    expect(new Set(['de', 'de_AT', 'deu', 'German'].map((code) => espeak.voiceOf(code)))).toEqual(new Set(['gmw/de']));
    expect(espeak.languages().filter(({ code }) => !espeak.voiceOf(code))).toEqual([]);
    await expect(new Lexicon('zz').check()).rejects.toThrow(/no language "zz"/);
    expect(await lookUp(new Lexicon('zz', parseDictionary('a a', 'd')), 'other')).toEqual(['unknown', 'spn']);
  });
});
