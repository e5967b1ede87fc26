const PLAIN = /^[a-z']*$/;

/** One apostrophe, one hyphen, one Unicode form, and nothing invisible. The letter case stays. */
export function tidyWord(word: string): string {
  return word
    .normalize('NFC')
    .replace(/[‘’‛ʼ`´′＇]/g, "'")
    .replace(/[‐‑]/g, '-')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '');
}

/** The form by which a word is found however it is written. */
export function foldWord(word: string): string {
  return PLAIN.test(word) ? word : tidyWord(word.replaceAll('İ', 'i').toLowerCase());
}

/** The same for the languages in which I is the capital of ı. */
export function foldTurkic(word: string): string {
  return foldWord(word.normalize('NFC').replaceAll('I', 'ı'));
}

/** A text's letters and digits, by which two ways to divide or punctuate it compare as equal. */
export const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
