import { isSyllabic, type Sound, soundsOf } from './articulation.ts';
import { isNoise, isPause, type Notation, toIpa } from './notation.ts';
import { withoutStress } from './variant.ts';
import { xsampaToIpa } from './xsampa.ts';

/** The language code for text whose words are written in the IPA or X-SAMPA, each with no spaces in it. */
export const PHONETIC = 'ipa';
/** The code for text that is phones apart by spaces, and so has no words and no lexicon. */
export const PHONES = 'phones';
/** The code for a language that is known only by the user's dictionary or table of letters. */
export const UNDETERMINED = 'und';

/** Whether text of this language code is written in phonetic symbols, as words or not. */
export function isPhonetic(language: string): boolean {
  return language === PHONES || language === PHONETIC;
}

/** Syllables, morphemes, intonation, punctuation, brackets and control characters, raw or escaped: none is a sound. */
const SILENT = /\\x[01][\dA-F]|[.‿|‖#/[\]()⟨⟩,;=+↗↘→↑↓ꜛꜜ…“”"!\p{Cc}\p{Cf}-]/gu;
const LETTER = String.raw`\p{Ll}\p{Lu}\p{Lo}?`;
/** A letter with all that modifies it, and with the next if a tie bar joins them. Prenasalisation goes with what follows. */
const PHONE = new RegExp(
  String.raw`[ˈˌ]|(?:[ᵐⁿᵑᶮ](?=\p{L})|^\p{Lm}+)?[${LETTER}](?:[\u0361\u035c]\p{L}|(?![ᵐⁿᵑᶮ][${LETTER}])[^${LETTER}ˈˌ])*`,
  'gu',
);
/** Two or three of Chao's numbers. One alone is a letter of X-SAMPA. */
const TONE_NUMBERS = /(?<=\D)[1-5]{2,3}(?!\d)/g;
const TONE = /^[˥-˩꜀-꜖⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉\d]+$/u;
const STRESS: Record<string, string> = { ˈ: 'ˈ', "'": 'ˈ', '"': 'ˈ', ˌ: 'ˌ', '%': 'ˌ' };
/** Length or a diacritic, with no letter to bear it. */
const MODIFIER = /^(?:[\p{M}ːˑ:ʲʷˠˤʼ˞ⁿˡ~]+|_\S{1,2})$/u;
const BOUNDARY = /^(?!\.{3}$)[.‿|‖#,;=+↗↘ꜛꜜ/-]+$/u;

export const raised = (tone: string): string => tone.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);

function isTone(token: string, notation: Notation): boolean {
  return TONE.test(token) && !(notation === 'xsampa' && /^(\d|[7-9]\d+)$/.test(token));
}

/** Whether a token stands for stress, tone, length or a boundary, and so has no time of its own. */
export function isMark(token: string, notation: Notation): boolean {
  return Object.hasOwn(STRESS, token) || isTone(token, notation) || MODIFIER.test(token) || BOUNDARY.test(token);
}

/** Phones with the marks that stood apart joined to them: stress to the next vowel, tone to the last, length to the phone before. */
export function withMarksJoined(tokens: readonly string[], notation: Notation): string[] {
  const phones: string[] = [];
  const isPeak = (phone: string): boolean => isSyllabic(toIpa(phone, notation));
  let stress = '';
  for (const token of tokens) {
    if (Object.hasOwn(STRESS, token)) stress = STRESS[token];
    else if (isTone(token, notation)) {
      const peak = phones.findLastIndex(isPeak);
      if (peak >= 0) phones[peak] += notation === 'xsampa' ? raised(token) : token;
    } else if (MODIFIER.test(token)) {
      if (phones.length > 0) phones[phones.length - 1] += token;
    } else if (stress !== '' && isPeak(token)) {
      phones.push(stress + token);
      stress = '';
    } else if (!BOUNDARY.test(token)) phones.push(token);
  }
  return phones;
}

/** The phones of a word, in the IPA, with stress on its vowels. One that is all ASCII is read as X-SAMPA, unless it is known not to be. */
export function stressedPhonesOfWord(word: string, notation: Notation = 'xsampa'): string[] {
  const isXsampa = notation !== 'ipa' && /^[ -~⁰¹²³⁴⁵⁶⁷⁸⁹]*$/.test(word);
  const ipa = isXsampa ? xsampaToIpa(word.replace(TONE_NUMBERS, raised)) : word.replace(/^['’](?=\p{L})/u, 'ˈ');
  const tokens = ipa.normalize('NFC').replace(SILENT, '').match(PHONE) ?? [];
  return withMarksJoined(
    tokens.map((token) => token.replace('?', 'ʔ')),
    'ipa',
  );
}

export function phonesOfWord(word: string, notation?: Notation): string[] {
  return stressedPhonesOfWord(word, notation).map(withoutStress);
}

const isVowel = ({ manner }: Sound): boolean => manner === 'vowel';
const isGlide = ({ manner, rhotic }: Sound): boolean => manner === 'approximant' && !rhotic;

/** Whether a label has a consonant before a vowel, as no phone has. */
export function holdsSyllable(label: string, notation: Notation): boolean {
  if (notation === 'arpabet' || isPause(label) || isNoise(label)) return false;
  // A digit after a syllable is its tone, and not a vowel of X-SAMPA.
  const sounds = soundsOf(toIpa(label.replace(/(?<=[a-z])\d+$/, ''), notation));
  const onset = sounds.findIndex((sound) => !isVowel(sound) && !isGlide(sound));
  return onset >= 0 && sounds.findLastIndex(isVowel) > onset;
}

/** Whether these are words or syllables, and not phones. A few labels such as `aj` and `əl` do not make them so. */
export function areUnspaced(tokens: readonly string[], notation: Notation): boolean {
  if (notation === 'arpabet') return false;
  const labels = tokens.filter((token) => !isPause(token) && !isNoise(token) && !isMark(token, notation));
  let [mixed, hasSyllable] = [0, false];
  for (const [label, { length }] of Map.groupBy(labels, String)) {
    const sounds = soundsOf(toIpa(label, notation));
    const last = sounds.findLastIndex(isVowel);
    if (last < 0 || sounds.every((sound, i) => isVowel(sound) || (isGlide(sound) && i > last))) continue;
    mixed += length;
    hasSyllable ||= holdsSyllable(label, notation);
  }
  return mixed > labels.length / 2 || (hasSyllable && mixed >= labels.length / 4);
}
