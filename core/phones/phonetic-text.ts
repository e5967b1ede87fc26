// Transcripts that are written in phones: apart by spaces, or as words with no spaces, or with `|` or `#` between words.
import type { TranscriptWord } from './markup.ts';
import { isNoise, isPause, notationOf } from './notation.ts';
import { areUnspaced, isMark, withMarksJoined } from './phonetic-words.ts';

/** TIMIT's `h#` is a pause, and X-SAMPA's `|\` a click. */
const TOKEN = /\n|h#(?!\S)|‖|#|\|+(?!\\)|(?:\|\\|[^\s|‖#])+/g;
const SEPARATOR = /^(‖|#|\|+)$/;
/** Where a pause is likely. */
const PHRASE_END = /^(\n|‖|\|\|+|[,;…]|\.{3}|\([\d.]+\))$/;

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];
const lettersOf = (tokens: readonly string[]): string[] =>
  tokens.filter((token) => !SEPARATOR.test(token) && !PHRASE_END.test(token) && !isMark(token, 'ipa'));

export function hasSeparators(text: string): boolean {
  return tokensOf(text).some((token) => SEPARATOR.test(token));
}

/** Whether a text of phones has no spaces within its words. */
export function isUnspaced(text: string): boolean {
  const letters = lettersOf(tokensOf(text));
  return areUnspaced(letters, notationOf(letters));
}

/** The labels of a text of phones apart by white space, with the marks that stand apart joined to them. */
export function phoneLabels(text: string): string[] {
  const tokens = text.split(/\s+/).filter(Boolean);
  return withMarksJoined(tokens, notationOf(lettersOf(tokens)));
}

/** The words of such a text. What looks like punctuation is a part of them in X-SAMPA. */
export function phoneticWords(text: string): TranscriptWord[] {
  const tokens = tokensOf(text);
  const notation = hasSeparators(text) && !isUnspaced(text) ? notationOf(lettersOf(tokens)) : undefined;
  const words: TranscriptWord[] = [];
  let [afterPunctuation, isOpen] = [false, false];
  for (const token of tokens) {
    if (SEPARATOR.test(token) || PHRASE_END.test(token) || (!notation && /^[+./[\]-]+$/.test(token))) {
      afterPunctuation ||= PHRASE_END.test(token);
      isOpen = false;
      continue;
    }
    const noise = notation ? isNoise(token) : /^(<[^<>]{3,}>|xxx)$/.test(token);
    const isPhone = notation !== undefined && !noise && !isPause(token);
    if (isOpen && isPhone) words[words.length - 1].text += ` ${token}`;
    else words.push({ text: token, noise, afterPunctuation, notation });
    [afterPunctuation, isOpen] = [!notation && /[,.;]$/.test(token), isPhone];
  }
  return words;
}
