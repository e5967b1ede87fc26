import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';

let latest: { language: string; dictionary: string; lexicon: Lexicon } | undefined;

/** The latest lexicon is kept with the words it has looked up, since every task of a batch asks for the same. */
export async function lexiconFor(language: string, dictionary = ''): Promise<Lexicon> {
  if (latest?.language !== language || latest.dictionary !== dictionary) {
    latest = { language, dictionary, lexicon: new Lexicon(language, parseDictionary(dictionary, 'The dictionary')) };
  }
  const { lexicon } = latest;
  await lexicon.check();
  return lexicon;
}
