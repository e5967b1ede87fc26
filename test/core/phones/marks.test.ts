import { describe, expect, test } from 'vitest';
import { pronounceText } from '../../../core/aligners/transcript-to-phones.ts';
import { readAnnotation } from '../../../core/formats/index.ts';
import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { tokenise } from '../../../core/phones/transcript.ts';

const labels = (text: string) =>
  tokenise(text)
    .map((word) => word.text + (word.noise ? '!' : ''))
    .join('|');
const phones = async (text: string, lexicon: Lexicon) =>
  (await lexicon.read(text)).map(({ entry }) => entry.variants[0].phones.join(' ')).join('|');

test.each([
  ['right?= =no', 'right|=no'],
  ['okay.=', 'okay'],
  ['well,= so!= °fine?° £yes!£', 'well|so|°fine|£yes'],
  ['ye:s=[no', 'ye:s|no'],
  ['.pt so <<p> quite soft>', '.pt!|so|quite|soft'],
  ['2+2=4, or 3,50€', '2+2=4|or|3,50€'],
  [
    'Maybe[m1bi] wi~[wI](will) wi~(will) will {softly} {LG} {laughs} the[cough]',
    'Maybe|wi~|wi~|will|{LG}!|{laughs}!|the|[cough]!',
  ],
  ['take [x 3] <us all> [x 2] now', 'take|take|take|us|all|us|all|now'],
  ['↫b-b-↫boy', 'boy'],
])('reads the marks of %s', (text, words) => expect(labels(text)).toBe(words));

describe('a mark of another language', () => {
  const english = new Lexicon('en');

  test('holds for a word, or to the end of the line', async () => {
    const german = await phones('die Lappen', new Lexicon('de'));
    expect(german).toBe('d iː|l a p ə n');
    expect(await phones('[- deu] die Lappen\ndie', english)).toBe(`${german}|d aɪ`);
    expect(await phones('die die@s:deu, [- de] die die@s:eng+deu', english)).toBe('d aɪ|d iː|d iː|d aɪ');
    expect(labels('[- deu] die Lappen@s:deu.')).toBe('die|Lappen@s:deu');
  });

  test('passes over the dictionary but for its marked entries, and keeps to its phone set', async () => {
    const lexicon = new Lexicon('en', parseDictionary('DIE D AY1\nDAS@s:deu D AE1 S'));
    expect(await phones('die [- deu] die das', lexicon)).toBe('D AY1|D IY0|D AE1 S');
  });

  test('is named with its guesses, and where it has no rules', async () => {
    expect(await pronounceText('[- deu] Lappen\nmoon@s:qqq', english)).toMatchObject({
      guessed: ['Lappen@s:deu'],
      lacking: ['qqq'],
    });
  });
});

describe('a digit of tone', () => {
  test.each([
    ['yue', 'si1 si2 si6 gwong2dung1 m4 jyut6', 's iː˥|s iː˧˥|s iː˨|k w ɔː˧˥ ŋ t ʊ˥ ŋ|m̩˨˩|j yː˨ t'],
    ['cmn-latn-pinyin', 'lü4 lv4 lu:4 lǜ ma', 'l y˥˩|l y˥˩|l y˥˩|l y˥˩|m ɑ'],
    ['cmn', 'Ni3hao3 nǐhǎo ma1ma', 'n i˨˩˦ x ɑu˨˩˦|n i˨˩˦ x ɑu˨˩˦|m ɑ˥ m ɑ'],
  ])('stays on its vowel in %s', async (language, text, wanted) =>
    expect(await phones(text, new Lexicon(language))).toBe(wanted),
  );

  test('needs no line in a table of letters or a dictionary', async () => {
    const letters = new LetterTable('k k\na a\nnd ⁿd');
    expect(await phones('ka3nda14 ka⁵⁵', new Lexicon('und', undefined, { letters }))).toBe('k a³ ⁿd a¹⁴|k a⁵⁵');
    expect(await phones('si1', new Lexicon('yue', parseDictionary('si ɕ i')))).toBe('ɕ i˥');
  });

  test('is a number in English, and names a syllable that is not Jyutping', async () => {
    expect(await phones('B2', new Lexicon('en'))).toBe('b i t u');
    expect((await pronounceText('xq3', new Lexicon('yue'))).causes).toEqual(['"xq" is no syllable of Jyutping.']);
  });
});

test.each(['\n', '\r\n'])('CHAT keeps its repetitions and languages, and takes times from the tier of words', (end) => {
  const lines = [
    '@Begin',
    '@Languages:\teng, deu',
    '*CHI:\tno [x 2] <I want> [/] [x 2] ↫b-b↫ball$n Hund@s . \x150_1000\x15',
    '*MOT:\t[- deu] der dog@s .',
    '%wor:\tder \x1550000_50200\x15',
    '\tdog \x1550200_50500\x15 .',
  ];
  const { tiers } = readAnnotation(new TextEncoder().encode(lines.join(end)), 'a.cha').annotation;
  expect(tiers.map(({ language, items }) => [language, items.find(({ text }) => text !== '')])).toEqual([
    ['eng', { start: 0, end: 1, text: 'no no I want I want ball Hund@s:deu.' }],
    ['eng', { start: 50, end: 50.5, text: '[- deu] der dog@s:eng.' }],
  ]);
});
