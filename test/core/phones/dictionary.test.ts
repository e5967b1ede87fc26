import { describe, expect, test } from 'vitest';
import { pronounceText } from '../../../core/aligners/transcript-to-phones.ts';
import { parseDictionary, readDictionary } from '../../../core/phones/dictionary.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import { pronounced, said } from '../../support/pronounced.ts';

const phonesOf = (text: string, word: string) =>
  parseDictionary(text, 'd')
    .get(word)
    ?.map(({ phones }) => phones.join(' '));

describe('dictionaries', () => {
  test('take tabs or spaces, variants, and probability columns on any line', () => {
    const text = 'the\t0.99\t0.1\t1.0\t1.0\tð ə\nthe  0.5  ð i\nthe(3) d ə\nthe\t1\tv ə\n;;; a comment\n\nthe d ə';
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

  test.each([
    ['HTK', 'SHIP [SHIP] 0.5 sh ih p sp\nSENT-END [] sil\n"\'EM" [] ah m', ['sh ih p']],
    ['SPPAS', '# [] sil\nship [] S I p\nship(2) [] S i p', ['S I p', 'S i p']],
    ['semicolons', 'ship;ʃ ɪ p\nsea;s iː', ['ʃ ɪ p']],
    ['commas with a gloss', 'ship,ʃ ɪ p,boat\n"sea","s iː","salt, water"', ['ʃ ɪ p']],
    ['a title and a heading', 'My words,,\ngloss,IPA,word\n,,\nboat,ʃɪp,ship', ['ʃ ɪ p']],
    ['a cell for each phone', 'ship;ʃ;ɪ;p\nsea;s;iː;', ['ʃ ɪ p']],
    ['slashes', 'ship\t/ˈʃɪp/, /ʃip/\nsea\t/siː/', ['ʃ ɪ p', 'ʃ i p']],
    ['brackets', 'ship [ʃ ɪ p]\nsea [s iː]', ['ʃ ɪ p']],
    ['no spaces', 'ship t͡ʃʰɪ̃ːp\nsea si', ['t͡ʃʰ ɪ̃ː p']],
    ['marks apart', 'ship ˈ ʃ ɪ ː . p ˥˩\nsea s i 3', ['ʃ ɪː˥˩ p']],
    ['one line of the IPA among X-SAMPA', 'ship S 6 p\nsea s i:\nshoe ʃ u\nthe D @', ['S 6 p']],
    ['a byte-order mark and old line ends', '\ufeffship\tʃ ɪ p\rsea\ts iː\r\nship\tʃ i p\r\n', ['ʃ ɪ p', 'ʃ i p']],
    ['Kaldi’s places in the word', 'ship 1.0 SH_B IH1_I P_E', ['SH IH1 P']],
    ['digits for tones', 'ship s i 3 p\nsea s i 1', ['s i3 p']],
    ['digits for tones in X-SAMPA', 'ship S I p 3\nsea s i: 1', ['S I³ p']],
    ['digits for tones and no spaces', 'ship sip3\nsea si4', ['s i p3']],
    ['letters for tones', 'ship ʃ ɪ HL p\nsea s i M', ['ʃ ɪ˥˩ p']],
    ['labels of two sounds', 'ship ʃ aj p\nsea s əl', ['ʃ aj p']],
  ])('are read with %s', (_, text, phones) => {
    const { dictionary, warnings } = readDictionary(Buffer.from(text), 'd');
    expect([dictionary.get('ship')?.map((variant) => variant.phones.join(' ')), warnings]).toEqual([phones, []]);
  });

  test.each(['ship S I ˧˥ p', 'ship SH IH1 P ˧˥', 'ship S I p 35'])(
    'a tone leaves the vowel its sound: %s',
    async (text) => {
      const { transcript } = await pronounceText('ship', new Lexicon('und', parseDictionary(text)));
      expect(transcript[0].pronunciations[0].phones.map(({ ipa }) => ipa[0])).toEqual(['ʃ', 'ɪ', 'p']);
    },
  );

  test('name each line that is not understood, and give its garbage signs no time', () => {
    const { dictionary, warnings } = readDictionary(
      Buffer.from('a ə\nb b § iː\nc;s iː\nd d ж\ne iː\nf ɛ f'),
      'my.dict',
    );
    expect(warnings.map((warning) => warning.split('" ')[0])).toEqual([
      'my.dict, line 2: "§',
      'my.dict, line 3: "c;s',
      'my.dict, line 4: "ж',
    ]);
    expect(dictionary.get('b')?.[0].phones).toEqual(['b', 'iː']);
  });

  test('find each of many words, in text of several chunks', () => {
    const words = Array.from({ length: 9000 }, (_, i) => `wörd${i.toString(36)}`);
    const dictionary = parseDictionary(words.map((word, i) => `${word}\tʃ ${'aeiou'[i % 5]}\n`).join(''), 'd');
    expect(dictionary.size).toBe(words.length);
    expect(words.filter((word, i) => dictionary.get(word)?.[0].phones[1] !== 'aeiou'[i % 5])).toEqual([]);
  });
});

describe('a table of letters', () => {
  const letters = new LetterTable(
    "Grapheme,IPA\nn,n\nng,ŋ\nngg,ŋ ɡ\na,a\naa,aː\n',ʔ\nh,NULL\n\u0301,˥\nk,k\nk$,k̚\nx,x\nx,χ",
  );

  test('takes the longest match first, with signs, silent letters, tones and word edges', async () => {
    expect(await said('und', "Nggaanga, 'ahná' kak.", { letters })).toBe('ŋ ɡ aː ŋ a | ʔ a n a˥ ʔ | k a k̚');
    expect((await pronounced('und', 'xa', { letters }))[0].variants).toEqual(['x a', 'χ a']);
  });

  test('comes after the dictionary and before the language, and names a letter that it lacks', async () => {
    expect(await pronounced('en', 'an na zan', { letters, dictionary: 'na n ə' })).toMatchObject([
      { source: 'letters', variants: ['a n'] },
      { source: 'dictionary' },
      { source: 'unknown', cause: 'The table of letters lacks "z".' },
    ]);
  });

  test('names a line whose phones are none', () => {
    expect(new LetterTable('a a\nsh ж', 'my.txt').warnings).toEqual([expect.stringMatching(/^my.txt, line 2: "ж"/)]);
  });
});

describe('a table with no heading', () => {
  const read = (text: string) => readDictionary(new TextEncoder().encode(text), 'd');

  test.each([
    ['ʃ ɪ p\tship\nk æ t\tcat', 'ʃ ɪ p', 2, 1],
    ['ʃɪp,ship\nkæt,cat', 'ʃ ɪ p', 2, 1],
    ['SH IH1 P;ship\nK AE1 T;cat', 'SH IH1 P', 2, 1],
    ['1,ship,ʃ ɪ p\n2,cat,k æ t', 'ʃ ɪ p', 2, 3],
    ['ship\tn\tʃ ɪ p\nrun\tv\tr ʌ n', 'ʃ ɪ p', 1, 3],
  ])('has its columns found, and says so: %j', (text, phones, word, column) => {
    const { dictionary, warnings } = read(text);
    expect(dictionary.get('ship')?.[0].phones.join(' ')).toBe(phones);
    expect(warnings).toEqual([expect.stringContaining(`column ${word} and the phones from column ${column}`)]);
  });

  test.each(['ship\tʃɪp\tit is a boat', 'ship\t[]\tʃ ɪ p', 'ship\t0.5\tʃ ɪ p', 'ship,ʃ,ɪ,p'])(
    'is otherwise read from the left: %j',
    (text) => {
      const { dictionary, warnings } = read(text);
      expect([dictionary.get('ship')?.[0].phones.join(' '), warnings]).toEqual(['ʃ ɪ p', []]);
    },
  );

  test.each(['/ʃɪp/ ship', '("ship" nil (sh ih1 p))'])('names a line that begins with no word: %j', (text) => {
    expect(read(text).warnings[0]).toMatch(/line 1: .* was taken for the word/);
  });
});

test.each([
  ['a1', 'a4', 'a⁴'],
  ['a55', 'a51', 'a⁵¹'],
  ['a_1', 'a_4', 'a⁴'],
  ['a1', '74', 'ɤ⁴'],
])('a tone that is joined to a vowel of X-SAMPA is no sound: %s, %s', async (level, falling, ipa) => {
  const dictionary = parseDictionary(`ma\tm ${level}\nshang\ts\` ${falling} N\nni\tn i3\nxue\ts\\ H E2\nde\tt @5`);
  const phonesIn = async (phoneSet?: 'ipa') =>
    (await pronounceText('shang', new Lexicon('und', dictionary, { phoneSet }))).transcript[0].pronunciations[0].phones;
  expect((await phonesIn())[1]).toMatchObject({ label: falling, ipa });
  expect((await phonesIn('ipa')).map(({ label }) => label)).toEqual(['ʂ', ipa, 'ŋ']);
});
