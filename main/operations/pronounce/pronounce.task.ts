import { foldWord } from '../../../core/phones/dictionary.ts';
import type { Source } from '../../../core/phones/lexicon.ts';
import { lexiconFor } from './lexicon.ts';

export interface PronounceInput {
  text: string;
  language: string;
  /** In the Montreal Forced Aligner's format. */
  dictionary?: string;
}

export interface Pronounced {
  word: string;
  /** The full form comes first. */
  variants: string[][];
  source: Source;
}

/** Each different word of a text, in order of first use. */
export default async function pronounce({ text, language, dictionary }: PronounceInput): Promise<Pronounced[]> {
  const lexicon = await lexiconFor(language, dictionary);
  const words = new Map<string, Pronounced>();
  for (const token of lexicon.wordsOf(text)) {
    if (words.has(foldWord(token.text))) continue;
    const { source, variants } = await lexicon.lookUp(token);
    words.set(foldWord(token.text), { word: token.text, source, variants: variants.map(({ phones }) => phones) });
  }
  return [...words.values()];
}
