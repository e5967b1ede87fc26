import { soundsOf } from './articulation.ts';
import { isNoise, isPause, type Notation, notationOf, toIpa } from './notation.ts';
import { areUnspaced, holdsSyllable, isMark, stressedPhonesOfWord, withMarksJoined } from './phonetic-words.ts';
import { type Variant, withoutStress } from './variant.ts';

/** How the phones of a dictionary are written. */
export interface Writing {
  notation: Notation;
  /** Whether there are no spaces between them. */
  unspaced: boolean;
}

/** Between slashes, or between square brackets that are not those of a noise's name. */
const ENCLOSED = /\/([^/]+)\/|\[([^\]]*[^!-~][^\]]*)\]/g;
/** Labels of SPPAS and Kaldi for what is not speech. */
const NOT_SPEECH = /^(laugh(ter)?|noise|dummy|gb|nsn|lau|unk|oov|brth|\+\w+\+)$/i;

/** The tokens of each pronunciation in a cell, which may hold several: `/a/, /b/`. */
export function alternativesOf(written: string, unspaced = false): string[][] {
  const enclosed = /^[/[]/.test(written) ? Array.from(written.matchAll(ENCLOSED), (found) => found[1] ?? found[2]) : [];
  const listed = unspaced ? written.split(/\s*[,;|](?!\\)\s*|\s+~\s+/) : written.split(/(?<=\S)[,;]\s+/);
  const all = enclosed.length > 0 ? enclosed : listed;
  return all.map((one) => one.split(/\s+/).filter(Boolean)).filter((tokens) => tokens.length > 0);
}

export function writingOf(cells: readonly string[]): Writing {
  const tokens = cells.flatMap((cell) => alternativesOf(cell).flat());
  const letters = tokens.filter((token) => !NOT_SPEECH.test(token));
  const notation = notationOf(letters.filter((token) => !isMark(token, 'ipa')));
  return { notation, unspaced: areUnspaced(letters, notation) };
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
export function variantOf(tokens: readonly string[], writing: Writing, probability = 1): Variant {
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
  return phones.every((phone, i) => phone === stressed[i])
    ? { phones, probability }
    : { phones, probability, stressed };
}
