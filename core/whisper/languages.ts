import { familyOf } from '../phones/language-marks.ts';

/** Where Juncture's code for a language is no mere variant of Whisper's. */
const ALIGNER_CODES: Partial<Record<string, string>> = { no: 'nb', zh: 'cmn', jw: 'jv' };

/** The code by which the aligner knows one of Whisper's languages. */
export const alignerCodeOf = (code: string): string => ALIGNER_CODES[code] ?? code;

/** Of Whisper's codes, the one for this language, if it has the language. */
export function whisperCodeOf(language: string, codes: readonly string[]): string | undefined {
  const family = familyOf(language);
  return codes.find((code) => [code, alignerCodeOf(code)].map(familyOf).includes(family));
}
