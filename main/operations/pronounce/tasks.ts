import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { readDictionary } from '../../../core/phones/dictionary.ts';
import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { indexDictionary } from '../../../core/phones/dictionary-index.ts';
import type { Language } from '../../../core/phones/espeak.ts';
import { labelInLanguage } from '../../../core/phones/language-marks.ts';
import { listLanguages } from '../../../core/phones/languages.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import type { Source } from '../../../core/phones/lexicon.ts';
import { PHONES, PHONETIC } from '../../../core/phones/phonetic-words.ts';
import { foldWord } from '../../../core/phones/spelling.ts';
import { alternativesOf, faultOf, writingOf } from '../../../core/phones/written-phones.ts';
import { readWhole } from '../../files/annotation.ts';
import { readDictionaryBytes } from '../../project/dictionary.ts';
import { onProject } from '../../workspace/on-project.ts';
import { lexiconFor, type Pronouncing, spokenLanguage } from './lexicon.ts';

/** The languages whose spelling can be turned into phones, by name. */
export function languages(_input?: unknown): Promise<Language[]> {
  return listLanguages();
}

export interface PronounceInput extends Pronouncing {
  text: string;
  language: string;
  /** That which the speaker's file gives. */
  tierLanguage?: string;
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
export async function pronounce({ text, linked, ...pronouncing }: PronounceInput): Promise<Pronounced[]> {
  const lexicon = await lexiconFor(await spokenLanguage(pronouncing), pronouncing);
  const read = await lexicon.read(text);
  if (linked)
    for (const { word } of [...read])
      read.push((await lexicon.read(`${word.text} ${labelInLanguage(LINKING_WORD, word.language)}`))[0]);
  return Array.from(Map.groupBy(read, ({ word }) => foldWord(word.text)).values(), (tokens) => {
    const [{ word, entry }] = tokens;
    const all = [...new Set(tokens.map((token) => token.entry))].flatMap(({ variants }) => variants);
    const variants = [...new Map(all.map(({ phones }) => [phones.join(' '), phones])).values()];
    return { word: word.text, source: entry.source, variants, cause: entry.cause };
  });
}

/** The labels, in the phone set, of the first pronunciation among those that a person has typed in any notation. */
export async function readPhones({
  phones,
  language,
  ...pronouncing
}: Pronouncing & { phones: string; language: string }): Promise<{ labels: string[]; warnings: string[] }> {
  const writing = { ...writingOf([phones]), unspaced: true };
  const faults = alternativesOf(phones).flatMap((tokens) => tokens.flatMap((token) => faultOf(token, writing) ?? []));
  const [variant] = (await lexiconFor(language === PHONES ? PHONETIC : language, pronouncing)).typed(phones);
  return { labels: variant?.phones ?? [], warnings: [...new Set(faults)].map((fault) => `${fault}.`) };
}

export interface TextFile {
  path: string;
  encoding?: EncodingHint;
}

export function readDictionaryFile({ path, encoding }: TextFile): {
  index: DictionaryIndex;
  warnings: string[];
} {
  const name = basename(path);
  const { dictionary, warnings } = readDictionary(readWhole(path, name), name, encoding);
  return { index: dictionary.index, warnings };
}

/** A table is kept among a project's settings, which every window is sent. A syllabary's is a tenth of this. */
const MOST_CHARACTERS = 100_000;

export function readLetters({ path, encoding }: TextFile): { text: string; warnings: string[] } {
  const name = basename(path);
  const { text, warnings } = decodeText(readWhole(path, name), name, encoding);
  if (text.includes('\0'))
    throw new InputError(`${name}: this is not plain text. Save the table of letters as text or CSV.`);
  if (text.length > MOST_CHARACTERS)
    throw new InputError(
      `${name}: this is too long for a table of letters. If it lists words, give it as a dictionary.`,
    );
  const table = new LetterTable(text, name);
  if (table.phones.length === 0)
    throw new InputError(`${name}: the table of letters has no phones. Each line needs letters and their phones.`);
  return { text, warnings: [...warnings, ...table.warnings] };
}

export const indexOwnDictionary = onProject(
  (project, id: string) => indexDictionary(readDictionaryBytes(project, id)).index,
);
