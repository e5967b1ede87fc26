import { foldWord } from './spelling.ts';

/** The user's corrected pronunciations, as dictionary lines, with this word's replaced. No phones take it out. */
export function withCorrection(lines: string, word: string, phones: string): string {
  const others = lines.split('\n').filter((line) => line !== '' && foldWord(line.split('\t')[0]) !== foldWord(word));
  const own = phones.trim() === '' ? [] : [`${word}\t${phones.trim().replace(/\s+/g, ' ')}`];
  return [...others, ...own].join('\n');
}
