// The language of an utterance is written as CHAT writes it, with `[- deu]` at the start of each line.

export const LANGUAGE_CODE: string = String.raw`[a-z]{2,3}(?:-[a-z\d]{1,8})*`;
const OF_LINE = new RegExp(String.raw`^\s*\[-\s(${LANGUAGE_CODE})\]\s*`);

/** The language that a text's mark gives it, if it begins with one. */
export function languageOfText(text: string): string | undefined {
  return OF_LINE.exec(text)?.[1];
}

/** The text with that mark in place of any that it had; with no language, without one. */
export function textInLanguage(text: string, language?: string): string {
  const lines = text.split('\n').map((line) => line.replace(OF_LINE, ''));
  return lines.map((line) => (language ? `[- ${language}] ${line}` : line)).join('\n');
}
