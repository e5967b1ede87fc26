import { xsampaToIpa } from './xsampa.ts';

export const NOTATIONS = ['ipa', 'xsampa', 'arpabet'] as const;
export type Notation = (typeof NOTATIONS)[number];
export const NOTATION_NAMES: Record<Notation, string> = { ipa: 'IPA', arpabet: 'ARPAbet', xsampa: 'X-SAMPA' };

/** ARPAbet as CMUdict has it, with the further symbols of TIMIT. */
const ARPABET = new Map(
  `AA:ɑ AE:æ AH:ʌ AH0:ə AO:ɔ AW:aʊ AX:ə AX-H:ə̥ AXR:ɚ AY:aɪ EH:ɛ ER:ɝ ER0:ɚ EY:eɪ IH:ɪ IX:ɨ IY:i OW:oʊ OY:ɔɪ UH:ʊ UW:u
  UX:ʉ B:b CH:tʃ D:d DH:ð DX:ɾ EL:l̩ EM:m̩ EN:n̩ ENG:ŋ̩ F:f G:ɡ HH:h HV:ɦ JH:dʒ K:k L:l M:m N:n NG:ŋ NX:ɾ̃ P:p Q:ʔ R:ɹ S:s
  SH:ʃ T:t TH:θ V:v W:w WH:ʍ Y:j Z:z ZH:ʒ BCL:b̚ DCL:d̚ GCL:ɡ̚ PCL:p̚ TCL:t̚ KCL:k̚`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

const PAUSE = /^(|_|#|\.{3}|…|\|+|‖|sil|sp|pau|epi|h#|<p:?>|<sil>|<eps>)$/i;
const NOISE = /^(spn|<[^<>]{3,}>|\[.*\]|\{[^{}]{2,}\})$/i;

/** The IPA's marks of stress and tone, which may stand on a label of any notation. */
const WITH_PROSODY = /^([ˈˌ]?)(.*?)([˥-˩⁰¹²³⁴⁵⁶⁷⁸⁹]*)$/s;
const PROSODY = /[ˈˌ˥-˩⁰¹²³⁴⁵⁶⁷⁸⁹]/g;

/** Whether a label is one of the usual marks for silence. */
export function isPause(label: string): boolean {
  return PAUSE.test(label.trim());
}

/** Whether a label stands for sound that was not transcribed, as `spn` and `[laughs]` do. */
export function isNoise(label: string): boolean {
  return !isPause(label) && NOISE.test(label.trim());
}

function arpabetToIpa(label: string): string | undefined {
  const symbol = label.toUpperCase();
  return ARPABET.get(symbol) ?? ARPABET.get(symbol.replace(/[012]$/, ''));
}

/**
 * The notation of a set of labels. One label seldom tells: S is [s] in ARPAbet and [ʃ] in X-SAMPA. But ARPAbet writes
 * every vowel with two letters, and X-SAMPA is ASCII. A few stray labels do not decide.
 */
export function notationOf(labels: Iterable<string>): Notation {
  const marked = [...new Set(labels)].filter((label) => !isPause(label) && !isNoise(label));
  const phones = marked.map((label) => label.replace(PROSODY, ''));
  const arpabet = phones.filter((label) => arpabetToIpa(label) !== undefined);
  const plainVowel = phones.some((label) => /^[aeiou]$/.test(label));
  if (!plainVowel && arpabet.length > 0.8 * phones.length && arpabet.some((label) => label.length > 1)) {
    return 'arpabet';
  }
  const telling = phones.some((label) => /[A-Z@{}\\]/.test(label)) ? phones : marked;
  return telling.some((label) => /[^ -~]/.test(label)) ? 'ipa' : 'xsampa';
}

/** The notation for phones that are to stand among these labels: `wanted`, unless the labels are in another. */
export function notationBeside(labels: readonly string[], wanted: Notation): Notation {
  const phones = labels.filter((label) => !isPause(label) && !isNoise(label));
  if (phones.length === 0) return wanted;
  const found = notationOf(phones);
  // Plain letters are the IPA's as much as X-SAMPA's.
  if (found === 'xsampa' && phones.every((label) => /^[a-z:]+$/.test(label)))
    return wanted === 'arpabet' ? 'ipa' : wanted;
  return found;
}

export function toIpa(label: string, notation: Notation = notationOf([label])): string {
  const [, stress, trimmed, tone] = WITH_PROSODY.exec(label.trim()) as RegExpExecArray;
  if (stress + tone !== '') return stress + toIpa(trimmed, notation) + tone;
  // Capitals mean nothing in the IPA, so among IPA labels they come from another notation.
  const arpabet = notation === 'arpabet' || /^[A-Z]{2,3}[012]?$/.test(trimmed) ? arpabetToIpa(trimmed) : undefined;
  if (arpabet !== undefined) return arpabet;
  return notation === 'xsampa' || /^[ -~]*[A-Z@{}?][ -~]*$/.test(trimmed) ? xsampaToIpa(trimmed) : trimmed;
}

/** The same with ARPAbet's digit as a mark of stress. */
export function toStressedIpa(label: string, notation: Notation): string {
  const digit = /^[A-Z]{2}([12])$/i.exec(label)?.[1];
  const isArpabet = digit !== undefined && (notation === 'arpabet' || /^[A-Z]{2}/.test(label));
  return (isArpabet ? { 1: 'ˈ', 2: 'ˌ' }[digit] : '') + toIpa(label, notation);
}
