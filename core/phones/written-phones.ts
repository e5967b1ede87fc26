import { soundsOf } from './articulation.ts';
import { isNoise, isPause, type Notation, notationOf, toIpa } from './notation.ts';
import { areUnspaced, holdsSyllable, isMark, raised, stressedPhonesOfWord, withMarksJoined } from './phonetic-words.ts';
import { type Variant, withoutStress } from './variant.ts';

/** How the phones of a dictionary are written. */
export interface Writing {
  notation: Notation;
  /** Whether there are no spaces between them. */
  unspaced: boolean;
  /** Whether a digit, or H, M or L, is a tone, and not the letter of X-SAMPA. */
  tones?: 'digits' | 'letters';
}

/** Between slashes, or between square brackets that are not those of a noise's name. */
const ENCLOSED = /\/([^/]+)\/|\[([^\]]*[^!-~][^\]]*)\]/g;
/** Labels of SPPAS and Kaldi for what is not speech. */
const NOT_SPEECH = /^(laugh(ter)?|noise|dummy|gb|nsn|lau|unk|oov|brth|\+\w+\+)$/i;

/** Kaldi marks each phone for its place in the word. */
const POSITION = /._[BIES]$/;
const TONE_LETTERS: Record<string, string> = { H: '˥', M: '˧', L: '˩' };
const LETTER_TONE = /^[HML]{1,3}$/;
/** After the vowel of its syllable, or after the consonant that closes it. */
const DIGIT_TONE = /(?<=[aeiouyAEIOUV@{]:? ?(?:[a-zA-Z\\]{1,2} ?){0,3}_?)[1-6]{1,3}(?= |$)/g;
const JOINED_TONE = /(?<=.)_?([1-6]{1,3})$/;
/** In a language with tones, nearly every word has one. */
const LEAST_TONED_SHARE = 0.8;

/** The tokens of each pronunciation in a cell, which may hold several: `/a/, /b/`. */
export function alternativesOf(written: string, unspaced = false): string[][] {
  const enclosed = /^[/[]/.test(written) ? Array.from(written.matchAll(ENCLOSED), (found) => found[1] ?? found[2]) : [];
  const listed = unspaced ? written.split(/\s*[,;|](?!\\)\s*|\s+~\s+/) : written.split(/(?<=\S)[,;]\s+/);
  const all = enclosed.length > 0 ? enclosed : listed;
  return all
    .map((one) => one.split(/\s+/).filter(Boolean))
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => (tokens.every((one) => POSITION.test(one)) ? tokens.map((one) => one.slice(0, -2)) : tokens));
}

/** The notation that most entries show. Plain letters fit any, and are taken for the IPA. */
function notationOfMost(entries: readonly string[][]): Notation {
  if (entries.every((tokens) => /^[a-z]*$/.test(tokens.join(''))) && notationOf(entries.flat()) !== 'arpabet')
    return 'ipa';
  const all = entries.map((tokens) => tokens.filter((token) => !isMark(token, 'ipa')));
  const ascii = all.filter((labels) => notationOf(labels) !== 'ipa');
  const telling = ascii.filter((labels) => /[^a-z]/.test(labels.join('')) || notationOf(labels) === 'arpabet');
  return notationOf((telling.length > all.length - ascii.length ? ascii : all).flat());
}

function tonesOf(entries: readonly string[][], notation: Notation): Writing['tones'] {
  const areMost = (toned: readonly unknown[]): boolean => toned.length >= LEAST_TONED_SHARE * entries.length;
  const digits = entries.map((tokens) => tokens.join(' ').match(DIGIT_TONE) ?? []).filter(({ length }) => length > 0);
  if (notation === 'xsampa') return areMost(digits) && new Set(digits.flat()).size > 1 ? 'digits' : undefined;
  const lettered = entries.filter((tokens) => tokens.slice(1).some((token) => LETTER_TONE.test(token)));
  return notation === 'ipa' && areMost(lettered) ? 'letters' : undefined;
}

/** The token with its tone in signs that mean nothing else. */
function withPlainTone(token: string, { tones, unspaced }: Writing): string {
  if (tones === 'digits') return token.replace(unspaced ? /\d+$/ : /^[0-6]+$/, raised);
  return tones === 'letters' && LETTER_TONE.test(token) ? token.replace(/./g, (one) => TONE_LETTERS[one]) : token;
}

export function writingOf(cells: readonly string[]): Writing {
  const entries = cells
    .flatMap((cell) => alternativesOf(cell))
    .map((tokens) => tokens.filter((one) => !NOT_SPEECH.test(one)));
  const notation = notationOfMost(entries);
  const tones = tonesOf(entries, notation);
  const tokens = entries.flat().map((token) => (tones === 'digits' ? token.replace(/\d+$/, '') : token));
  const unspaced = areUnspaced(tokens.filter(Boolean), notation);
  const isPlain = tones === 'digits' && tokens.every((token) => /^[a-z]*$/.test(token));
  return isPlain ? { notation: 'ipa', unspaced } : { notation, unspaced, tones };
}

/** An entry in the IPA may stand in a dictionary of another notation, and one in ARPAbet among the IPA. */
export function notationAmong(tokens: readonly string[], { notation }: Writing): Notation {
  const own = notationOf(tokens.filter((token) => !isMark(token, 'ipa')));
  return own === 'xsampa' || (own === 'arpabet' && notation === 'xsampa') ? notation : own;
}

const isSoundless = (token: string, notation: Notation): boolean => soundsOf(toIpa(token, notation)).length === 0;

/** What is wrong with a token among a word's phones, if anything, and what becomes of it. */
export function faultOf(token: string, { notation, unspaced }: Writing): string | undefined {
  if (isMark(token, notation) || isPause(token) || isNoise(token) || NOT_SPEECH.test(token)) return undefined;
  if (isSoundless(token, notation)) {
    const outcome = /\p{L}/u.test(token) ? 'any sound is accepted for it' : 'it was left out';
    return `"${token}" is no phone of the IPA, X-SAMPA or ARPAbet, so ${outcome}`;
  }
  const isSeveral = !unspaced && holdsSyllable(token, notationOf([token]) === 'arpabet' ? 'arpabet' : notation);
  return isSeveral ? `"${token}" holds several sounds, and was cut into phones` : undefined;
}

/** One pronunciation, with nothing left in it that would take time from the sounds. */
export function variantOf(given: readonly string[], writing: Writing, probability = 1): Variant {
  const tokens = given.map((token) => withPlainTone(token, writing));
  const notation = notationAmong(tokens, writing);
  const [only] = tokens;
  if (tokens.length === 1 && !writing.unspaced && NOT_SPEECH.test(only))
    return { phones: [only], probability, ipa: [''] };
  if (tokens.length === 1 && (writing.unspaced ? /^(spn|sp|<.+>)$/.test(only) : isPause(only) || isNoise(only)))
    return { phones: [only], probability };
  const cut = tokens.flatMap((token) => {
    if (isMark(token, notation)) return [token];
    if (writing.unspaced || holdsSyllable(token, notation)) return stressedPhonesOfWord(token, notation);
    return isPause(token) || (!/\p{L}/u.test(token) && isSoundless(token, notation)) ? [] : [token];
  });
  const stressed = withMarksJoined(cut, notation);
  const written = new Set(writing.unspaced ? [] : tokens);
  const phones = stressed.map((phone) => (written.has(phone) ? phone : withoutStress(phone)));
  const variant = { phones, probability, ...(phones.some((phone, i) => phone !== stressed[i]) && { stressed }) };
  if (writing.tones !== 'digits' || writing.unspaced) return variant;
  // The label keeps its digit, which by itself would be a letter of X-SAMPA.
  const toned = phones.map((phone) => phone.replace(JOINED_TONE, (_, tone) => raised(tone)));
  return { ...variant, ipa: toned.map((phone) => toIpa(phone, notation)) };
}
