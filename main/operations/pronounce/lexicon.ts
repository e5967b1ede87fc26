import { parseDictionary } from '../../../core/phones/dictionary.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';

let latest = { dictionary: '', lexicons: new Map<string, Lexicon>() };

/** The latest dictionary's lexicons are kept with the words they have looked up, since every task of a batch asks for the same. */
export async function lexiconFor(language: string, dictionary = ''): Promise<Lexicon> {
  if (latest.dictionary !== dictionary) latest = { dictionary, lexicons: new Map() };
  const lexicon = latest.lexicons.get(language) ?? new Lexicon(language, parseDictionary(dictionary, 'The dictionary'));
  latest.lexicons.set(language, lexicon);
  await lexicon.check();
  return lexicon;
}
