import { LetterTable } from './letter-table.ts';

/** The syllabary: an onset, and its kana before a, i, ɯ, e and o. */
const ROWS = `:アイウエオ :ァィゥェォ k:カキクケコ ɡ:ガギグゲゴ s:サ・スセソ z:ザ・ズゼゾ t:タ・・テト d:ダ・・デド n:ナ・ヌネノ h:ハ・・ヘホ b:バビブベボ
  p:パピプペポ m:マミムメモ j:ヤ・ユ・ヨ j:ャ・ュ・ョ ɾ:ラリルレロ w:ワ・・・・ :・ヰ・ヱヲ ɕ:・シ・・・ dʑ:・ジ・・・ dʑ:・ヂ・・・ tɕ:・チ・・・
  ts:・・ツ・・ z:・・ヅ・・ ɲ:・ニ・・・ ç:・ヒ・・・ ɸ:・・フ・・ v:・・ヴ・・ k:ヵ・・ヶ・`;
/** The onsets of the kana that take a small one for their vowel. */
const BEFORE_SMALL =
  'キ:kʲ ギ:ɡʲ シ:ɕ ジ:dʑ ヂ:dʑ チ:tɕ ニ:ɲ ヒ:ç ビ:bʲ ピ:pʲ ミ:mʲ リ:ɾʲ テ:t デ:d ト:t ド:d ツ:ts フ:ɸ ヴ:v ウ:w';
const SMALL = 'ャ:a ュ:ɯ ョ:o ァ:a ィ:i ゥ:ɯ ェ:e ォ:o';

const pairsOf = (text: string): string[][] => text.split(/\s+/).map((pair) => pair.split(':'));

let syllabary: LetterTable | undefined;

function readSyllabary(): LetterTable {
  const single = pairsOf(ROWS).flatMap(([onset, row]) =>
    [...row].flatMap((kana, i) => (kana === '・' ? [] : [`${kana}\t${onset} ${'aiɯeo'[i]}`])),
  );
  const double = pairsOf(BEFORE_SMALL).flatMap(([kana, onset]) =>
    pairsOf(SMALL).map(([small, vowel]) => `${kana}${small}\t${onset} ${vowel}`),
  );
  return new LetterTable([...single, ...double, 'ン\tɴ', 'ッ\tʔ', 'ー\tː', '・\t'].join('\n'));
}

/** Long vowels, doubled consonants, and the moraic nasal at the place of what follows it. */
const SANDHI: [RegExp, string][] = [
  [/ ([aiɯeo]) \1(?= )/g, ' $1ː'],
  [/ːː+/g, 'ː'],
  [/ ʔ ([^aiɯeoʔɴ ]+)/g, ' $1ː'],
  [/ɴ(?= [pbm])/g, 'm'],
  [/ɴ(?= [tdnzɾɲ])/g, 'n'],
  [/ɴ(?= [kɡ])/g, 'ŋ'],
];

/** The phones of hiragana or katakana; undefined for a text with anything else in it. */
export function phonesOfKana(kana: string): string[] | undefined {
  syllabary ??= readSyllabary();
  const katakana = kana.normalize('NFKC').replace(/[ぁ-ゖ]/g, (one) => String.fromCharCode(one.charCodeAt(0) + 0x60));
  const phones = syllabary.read(katakana).variants.at(0)?.phones;
  return (
    phones &&
    SANDHI.reduce((text, [from, to]) => text.replace(from, to), ` ${phones.join(' ')} `)
      .trim()
      .split(' ')
  );
}
