// Romanisations that write a syllable's tone as a digit, such as Jyutping and Pinyin. The tone stays, on the vowel's label.

import { isSyllabic } from './articulation.ts';
import { familyOf } from './language-marks.ts';
import type { Notation } from './notation.ts';
import { toIpa } from './notation.ts';
import { raised } from './phonetic-words.ts';
import { foldWord } from './spelling.ts';
import type { Variant } from './variant.ts';

export interface TonedSyllable {
  letters: string;
  /** As typed. */
  number: string;
  /** As it is written after a vowel of the IPA. */
  tone: string;
}

/** Chao's letters for each tone's number. Cantonese 7 to 9 are 1, 3 and 6 before a stop; Mandarin's neutral tone has none. */
const CONTOURS: Record<string, string[]> = {
  yue: ['', '˥', '˧˥', '˧', '˨˩', '˩˧', '˨', '˥', '˧', '˨'],
  zh: ['', '˥', '˧˥', '˨˩˦', '˥˩', ''],
};

export const isTonal = (language: string): boolean =>
  /^(zh|yue|hak|nan|wuu|gan|hsn|cdo|vi|th|lo|my|shn|hmn|za)$/.test(familyOf(language));

const PINYIN_VOWELS = 'iao|uai|ai|ei|ao|ou|ia|ie|iu|io|ua|uo|ui|ue|ve|[aeiouv]';
/** An n or ng begins the next syllable if a vowel follows; otherwise an apostrophe would stand between them. */
const PINYIN_SYLLABLE = new RegExp(
  `([zcs]h|[b-df-hj-np-tw-z])?(${PINYIN_VOWELS})((ng|n)(?![aeiouv]))?(r(?![aeiouv]))?`,
  'gy',
);
const PINYIN_ACCENTS = '\u0304\u0301\u030c\u0300';

/** `ni3hao3` for `nǐhǎo`; nothing if it is not Pinyin. */
function numberedPinyin(word: string): string | undefined {
  const parts = word.split("'").map((part) => {
    const symbols =
      part
        .normalize('NFD')
        .replace(/u(\p{M}?)\u0308/gu, 'v$1')
        .match(/\P{M}\p{M}*/gu) ?? [];
    const letters = symbols.map((symbol) => symbol[0]).join('');
    const syllables = [...letters.matchAll(PINYIN_SYLLABLE)];
    if (syllables.map(([syllable]) => syllable).join('') !== letters) return undefined;
    return syllables
      .map(({ 0: syllable, index }) => {
        const accent = /\p{M}/u.exec(symbols.slice(index, index + syllable.length).join(''))?.[0] ?? '?';
        return syllable + (PINYIN_ACCENTS.indexOf(accent) + 1 || 5);
      })
      .join('');
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** A word's syllables, if each ends in the digits of its tone. Pinyin may have accents instead, or a last syllable with no tone. */
export function tonedSyllables(word: string, language: string): TonedSyllable[] | undefined {
  const family = familyOf(language);
  let text = foldWord(word).replace(/[⁰¹²³⁴-⁹]/g, (digit) => digit.normalize('NFKC'));
  if (family === 'zh') {
    const isPinyin = language.includes('pinyin') || /[\u0304\u0301\u030c\u0300]/.test(text.normalize('NFD'));
    text = /\d/.test(text)
      ? text.replace(/ü|u:/g, 'v').replace(/(?<=[a-z])$/, '5')
      : (isPinyin && numberedPinyin(text)) || '';
  }
  if (!/^([\p{sc=Latin}\p{M}ʔ']+\d{1,3}-?)+$/u.test(text)) return undefined;
  return Array.from(text.matchAll(/([^\d-]+)(\d+)/g), ([, letters, number]) => ({
    letters,
    number,
    tone: CONTOURS[family]?.[Number(number)] ?? raised(number),
  }));
}

/** The variant with a tone on its last vowel. ARPAbet's digits are stress, so it has no tones. */
export function withTone(variant: Variant, tone: string, number: string, notation: Notation): Variant {
  const peak = variant.phones.findLastIndex((label) => isSyllabic(toIpa(label, notation)));
  if (peak < 0 || notation === 'arpabet' || tone === '') return variant;
  return {
    ...variant,
    phones: variant.phones.with(peak, variant.phones[peak] + (notation === 'ipa' ? tone : raised(number))),
  };
}

function pairs(text: string): Map<string, string[]> {
  return new Map(text.split(/\s+/).map((pair) => [pair.split(':')[0], pair.split(':')[1].split('_')]));
}

const JYUTPING = {
  initials: pairs('b:p p:pʰ m:m f:f d:t t:tʰ n:n l:l g:k k:kʰ ng:ŋ h:h gw:k_w kw:kʰ_w w:w z:ts c:tsʰ s:s j:j'),
  vowels: pairs(
    'aa:aː aai:aːi aau:aːu a:ɐ ai:ɐi au:ɐu e:ɛː ei:ei eu:ɛːu i:iː iu:iːu o:ɔː oi:ɔːi ou:ou u:uː ui:uːi oe:œː eo:ɵ eoi:ɵy yu:yː',
  ),
  /** Before ng and k. */
  lax: pairs('i:ɪ u:ʊ'),
  nasals: pairs('m:m̩ ng:ŋ̩ hm:h_m̩ hng:h_ŋ̩'),
};

/** The phones of a syllable of Jyutping with no digit, labelled as those of Cantonese characters are; none if it is not one. */
export function phonesOfJyutping(syllable: string): string[] | undefined {
  const [, initial = '', nucleus = '', coda] =
    /^(gw|kw|ng|[bpmfdtnlgkhwzcsj])?([aeiouy]+)(ng|[mnptk])?$/.exec(syllable) ?? [];
  const vowel = (coda === 'ng' || coda === 'k' ? JYUTPING.lax.get(nucleus) : undefined) ?? JYUTPING.vowels.get(nucleus);
  if (!vowel) return JYUTPING.nasals.get(syllable);
  return [...(JYUTPING.initials.get(initial) ?? []), ...vowel, ...(coda ? [coda.replace('ng', 'ŋ')] : [])];
}
