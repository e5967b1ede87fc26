import { Dictionary, parseDictionary } from '../../../core/phones/dictionary.ts';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { familyOf } from '../../../core/phones/language-marks.ts';
import { hasRules } from '../../../core/phones/languages.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import { Lexicon } from '../../../core/phones/lexicon.ts';
import type { LexiconOptions } from '../../../core/phones/own-words.ts';
import { isPhonetic } from '../../../core/phones/phonetic-words.ts';
import { cmudictEntry } from './cmudict-file.ts';

/** All that decides how words are pronounced, besides their language. */
export interface Pronouncing extends Omit<LexiconOptions, 'letters' | 'cmudict' | 'sharedPhoneSet'> {
  /** Its index, or the text of a small one. */
  dictionary?: DictionaryIndex | string;
  /** The speakers' own by their ids, and the id of the one that takes the place of `dictionary` here. */
  dictionaries?: Record<string, DictionaryIndex>;
  ownDictionary?: string;
  /** The text of a table of letters. */
  letters?: string;
}

/** The same for the same settings. */
export function keyOfPronouncing({
  dictionary,
  dictionaries = {},
  corrections,
  letters,
  phoneSet,
  stress,
}: Pronouncing): string {
  return JSON.stringify([
    typeof dictionary === 'object' ? dictionary.id : dictionary,
    Object.values(dictionaries).map(({ id }) => id),
    corrections,
    letters,
    phoneSet,
    stress,
  ]);
}

function newLexicon(language: string, { dictionary, letters, corrections, phoneSet, stress }: Pronouncing): Lexicon {
  const own = typeof dictionary === 'object' ? new Dictionary(dictionary) : parseDictionary(dictionary ?? '');
  return new Lexicon(language, own, {
    corrections,
    letters: new LetterTable(letters ?? ''),
    phoneSet,
    stress,
    cmudict: cmudictEntry,
  });
}

let latest = { key: '', lexicons: new Map<string, Lexicon>() };

/** The latest settings' lexicons are kept with the words they have looked up, since every task of a batch asks for the same. */
export async function lexiconFor(language: string, pronouncing: Pronouncing = {}): Promise<Lexicon> {
  const key = keyOfPronouncing(pronouncing);
  if (latest.key !== key) latest = { key, lexicons: new Map() };
  const { ownDictionary = '', dictionaries } = pronouncing;
  const dictionary = dictionaries?.[ownDictionary] ?? pronouncing.dictionary;
  const lexicon =
    latest.lexicons.get(`${language} ${ownDictionary}`) ?? newLexicon(language, { ...pronouncing, dictionary });
  latest.lexicons.set(`${language} ${ownDictionary}`, lexicon);
  await lexicon.check();
  return lexicon;
}

/** The language that a speaker is pronounced in. That of their file comes first, if it is another and has rules. */
export async function spokenLanguage({
  language,
  tierLanguage,
}: {
  language: string;
  tierLanguage?: string;
}): Promise<string> {
  if (tierLanguage === undefined || isPhonetic(language) || familyOf(tierLanguage) === familyOf(language))
    return language;
  return (await hasRules(tierLanguage)) ? tierLanguage : language;
}
