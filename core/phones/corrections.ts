import { Dictionary } from './dictionary.ts';
import { indexDictionary } from './dictionary-index.ts';
import { foldWord } from './spelling.ts';
import { tokenise } from './transcript.ts';

/** Each correction was typed by itself, so together they have no layout or notation to be found. */
export function parseCorrections(lines: string): Dictionary {
  const layout = { separator: '\t', inOneCell: true, headingLines: 0 };
  const { index } = indexDictionary(new TextEncoder().encode(lines), undefined, layout);
  return new Dictionary({ ...index, writing: { notation: 'ipa', unspaced: false } });
}

/** The user's corrected pronunciations, as dictionary lines, with this word's replaced. No phones take it out. */
export function withCorrection(lines: string, word: string, phones: string): string {
  const others = lines.split('\n').filter((line) => line !== '' && foldWord(line.split('\t')[0]) !== foldWord(word));
  const own = phones.trim() === '' ? [] : [`${word}\t${phones.trim().replace(/\s+/g, ' ')}`];
  return [...others, ...own].join('\n');
}

/** Tells the labels that a word's correction may bear on: in any letter case, with marks, or as a part of a compound. */
export function tokenTest(word: string): (label: string) => boolean {
  const wanted = foldWord(word);
  const answers = new Map<string, boolean>();
  const holdsIt = (label: string): boolean => {
    const spellings = [label, ...tokenise(label).flatMap(({ text, spellings = [text] }) => spellings)].map(foldWord);
    const parts = [/-/, /-|(?<=')/, /-|(?=')/].flatMap((edge) => spellings.flatMap((one) => one.split(edge)));
    return spellings.includes(wanted) || parts.includes(wanted);
  };
  return (label) => answers.get(label) ?? (answers.set(label, holdsIt(label)).get(label) as boolean);
}
