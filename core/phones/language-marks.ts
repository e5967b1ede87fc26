// A switch of language is written as CHAT writes it: `[- deu]` for the rest of a line, and `Lappen@s:deu` for one word.
import { LANGUAGE_CODE as CODE } from '../annotation/text-language.ts';

export { languageOfText, textInLanguage } from '../annotation/text-language.ts';

/** A word of two languages, `@s:eng+deu`, is read as the first. */
const OF_WORD = new RegExp(String.raw`(?<=\S)@s:(${CODE})(?:[+&]${CODE})*(?=(?:\$[a-z:]+)?[^\p{L}\p{N}]*$)`, 'u');

/** A word without its mark, and the mark with its language if it has one. */
export function splitLanguage(word: string): { bare: string; mark: string; language?: string } {
  const found = word.includes('@s:') ? OF_WORD.exec(word) : null;
  return found ? { bare: word.replace(OF_WORD, ''), mark: found[0], language: found[1] } : { bare: word, mark: '' };
}

/** The same as `textInLanguage`, for each word of a label. */
export function wordsInLanguage(label: string, language?: string): string {
  return label.replace(/\S+/g, (word) => splitLanguage(word).bare + (language ? `@s:${language}` : ''));
}

/** A label with the language of its utterance, unless it has its own. */
export function labelInLanguage(label: string, language?: string): string {
  return language === undefined || label.includes('@s:') ? label : wordsInLanguage(label, language);
}

/** The code of a language with no region or script, the same for `deu` and `de-AT`. */
export function familyOf(language: string): string {
  const [base] = language.toLowerCase().split(/[-_]/);
  return /^[a-z]{2,3}$/.test(base) ? Intl.getCanonicalLocales(base)[0].split('-')[0] : base;
}
