// ELAN gives a tier or an annotation its language by LANG_REF. In Juncture an annotation's own is a mark in its text.
import { mayHoldUtterances, type OwnedTier } from '../annotation/speakers.ts';
import { LANGUAGE_CODE, languageOfText, textInLanguage } from '../annotation/text-language.ts';
import { hasText } from '../annotation/utterances.ts';
import type { XmlElement } from './xml.ts';

const CODE = new RegExp(`^${LANGUAGE_CODE}$`);
/** ISO 639's codes for unknown, several and no language. */
const NO_LANGUAGE = ['und', 'mul', 'mis', 'zxx'];

/** The code of a declared language: its id, or what its label gives, as in "German (deu)". */
export function codeOf(id: string, declared: XmlElement | undefined): string | undefined {
  const labelled = /\(([a-z]{3})\)\s*$/.exec(declared?.attribute('LANG_LABEL') ?? '')?.[1];
  const code = [id.toLowerCase(), labelled].find((each) => each !== undefined && CODE.test(each));
  return NO_LANGUAGE.includes(code ?? '') ? undefined : code;
}

export function languageOf(element: XmlElement, root: XmlElement): string | undefined {
  const id = element.attribute('LANG_REF');
  return id
    ? codeOf(
        id,
        root.all('LANGUAGE').find((each) => each.attribute('LANG_ID') === id),
      )
    : undefined;
}

/** An utterance's text, marked with its language if that is not its tier's. */
export function withLanguageMark(
  { element, text }: { element: XmlElement; text: string },
  tier: OwnedTier,
  root: XmlElement,
): string {
  const language = languageOf(element, root);
  const isMarked =
    language && language !== tier.language && mayHoldUtterances(tier) && hasText(text) && !languageOfText(text);
  return isMarked ? textInLanguage(text, language) : text;
}

/** The inverse of that. A mark that would not come back so stays in the text. */
export function withoutLanguageMark(
  text: string,
  tier: OwnedTier & { parent?: string },
): { value: string; language?: string } {
  const [language, value] = [languageOfText(text), textInLanguage(text)];
  const comesBack =
    language !== tier.language && mayHoldUtterances(tier) && hasText(value) && textInLanguage(value, language) === text;
  return comesBack ? { value, language } : { value: text };
}
