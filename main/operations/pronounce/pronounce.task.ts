import type { Source } from '../../../core/phones/lexicon.ts';
import { foldWord } from '../../../core/phones/spelling.ts';
import { lexiconFor, type Pronouncing } from './lexicon.ts';

export interface PronounceInput extends Pronouncing {
  text: string;
  language: string;
  /** Whether each word also gets the reading that it has before a vowel, as a dictionary needs for liaison. */
  linked?: boolean;
}

export interface Pronounced {
  word: string;
  /** The full form comes first. */
  variants: string[][];
  source: Source;
  /** Why it is unknown, if there is more to say than that it is not listed. */
  cause?: string;
}

/** Begins with a vowel by the rules of any language that is written in the Latin alphabet. */
const LINKING_WORD = 'ami';

/** Each different word of a text, in order of first use, with the pronunciations that it has anywhere in it. */
export default async function pronounce({
  text,
  language,
  linked,
  ...pronouncing
}: PronounceInput): Promise<Pronounced[]> {
  const lexicon = await lexiconFor(language, pronouncing);
  const read = await lexicon.read(text);
  if (linked) for (const { word } of [...read]) read.push((await lexicon.read(`${word.text} ${LINKING_WORD}`))[0]);
  return Array.from(Map.groupBy(read, ({ word }) => foldWord(word.text)).values(), (tokens) => {
    const [{ word, entry }] = tokens;
    const all = [...new Set(tokens.map((token) => token.entry))].flatMap(({ variants }) => variants);
    const variants = [...new Map(all.map(({ phones }) => [phones.join(' '), phones])).values()];
    return { word: word.text, source: entry.source, variants, cause: entry.cause };
  });
}
