import { foldWord } from './spelling.ts';

/** How filled pauses are spelled. Some are ordinary words elsewhere, as `um` and `er` are in German. */
const ANYWHERE = /^(?:u+h+m+|eu+h+m*|[äö]+h+m*|e+h+m+|e+r+m+)$/u;
const BY_LANGUAGE: Record<string, RegExp> = {
  en: /^(?:u+h+|u+m+|e+r)$/,
  fr: /^heu+$/,
  es: /^e+(?:h+|m+)$/,
  nl: /^[eu]+h+$/,
};

/** `language` is a code with no region. */
export function isHesitation(word: string, language: string): boolean {
  const folded = foldWord(word);
  return ANYWHERE.test(folded) || (BY_LANGUAGE[language]?.test(folded) ?? false);
}
