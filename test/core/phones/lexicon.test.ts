import { describe, expect, test } from 'vitest';
import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { Espeak } from '../../../core/phones/espeak.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { tokenise } from '../../../core/phones/transcript.ts';

describe('the lexicon', () => {
  const lookUp = async (lexicon: Lexicon, text: string) => {
    const { source, variants } = await lexicon.lookUp(tokenise(text)[0]);
    return [source, ...variants.map(({ phones }) => phones.join(' '))];
  };

  test("prefers the user's dictionary, then CMUdict, then eSpeak", async () => {
    const lexicon = new Lexicon('en', parseDictionary("don't d oʊ n", 'd'));
    expect(await lookUp(lexicon, 'Don’t')).toEqual(['dictionary', 'd oʊ n']);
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
