import { parseDictionary } from '../../core/phones/dictionary.ts';
import { Lexicon } from '../../core/phones/lexicon.ts';
import type { LexiconOptions } from '../../core/phones/own-words.ts';

/** Each word of a text with its pronunciations there, as phones apart by spaces. */
export async function pronounced(
  language: string,
  text: string,
  options: LexiconOptions & { dictionary?: string } = {},
) {
  const lexicon = new Lexicon(language, parseDictionary(options.dictionary ?? '', 'd'), options);
  return (await lexicon.read(text)).map(({ word, entry }) => ({
    ...entry,
    text: word.text,
    variants: entry.variants.map(({ phones }) => phones.join(' ')),
  }));
}

/** The likeliest pronunciation of each word, with bars between them. */
export async function said(...input: Parameters<typeof pronounced>) {
  return (await pronounced(...input)).map(({ variants }) => variants[0]).join(' | ');
}
