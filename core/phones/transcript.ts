import { withRepetitions } from '../formats/chat.ts';
import { languageOfText, splitLanguage } from './language-marks.ts';
import {
  BRACKETS,
  isAnalysts,
  type Meaning,
  meaningOfBrackets,
  meaningOfMark,
  spellingsOf,
  type TranscriptWord,
} from './markup.ts';
import { cutIntoWords, hasWordSpaces, mayBeOneWord, UNSPACED_SCRIPT } from './unspaced.ts';

export type { TranscriptWord };

/** What the user's dictionary and the language know of words, which comes before any rule of punctuation. */
export interface Vocabulary {
  isListed?(spelling: string): boolean;
  /** The words of a run of a script with no spaces. */
  cut?(run: string): string[];
}

/** Punctuation that parts words even with no space. Between digits it belongs to the number. */
const BREAK =
  /((?!^–\.?\d)–|[\u200b—―…;!?¿¡{}"“”„«»‹›|_、。，！？；：「」『』（）।॥،؟‡]|(?<!\p{L})\*(?!\p{L})|--+|\.{2,}|(?<!\d)[,/]|[,/](?!\d)|(?<=\p{Ll}{2})\.(?=\p{Lu})|(?<=\p{L})(?<![ln]u):(?=\d)|(?<=[.,?!])=+|=(?=\[))/u;
/** Signs that are read out, and marks that are kept with their word. */
const KEPT = String.raw`\p{L}\p{N}\p{M}\p{Sc}%&+=@°§℃℉№↑↓`;
/** With the sign or the point of a number, and the brackets of letters that were not said. */
const CORE = new RegExp(
  String.raw`(?:(?:^[-−–]\.?|(?<!\.)\.)(?=\p{Sc}?\d)|\((?=\p{L}+\)\p{L}))?[${KEPT}](?:.*[${KEPT}])?`,
  'u',
);
const SPOKEN = /[\p{L}\p{N}\p{Sc}%&+=@°§℃℉№]/u;
const APOSTROPHE = /['’]/;
const ELIDED = /^(em|tis|twas|til|cause|bout|n|s|t|ne|nen|\d+s?)$/i;
const PUNCTUATION = /[\p{Terminal_Punctuation}\n\r…—–]/u;
const PLAIN_WORD = /^[a-zA-Z]+$/;
/** CHAT's times, between two control characters. */
const BULLET = /[\p{Cc}•]\d+_\d+[\p{Cc}•]/gu;
/** No spelling has more signs than this at one end. */
const MOST_EDGE_SIGNS = 4;

/** Gathers the words of a text, and notes what lies between them. */
class Tokeniser {
  readonly words: TranscriptWord[] = [];
  readonly #vocabulary: Vocabulary;
  #afterPunctuation = false;
  #language: string | undefined;
  #quoted = false;
  #analysts = false;
  #hasWordSpaces = false;

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  readLine(typed: string): void {
    const line = withRepetitions(typed.replace(BULLET, ' ').replace(/\p{Cc}/gu, ' '));
    this.#language = undefined;
    this.#analysts = isAnalysts(line);
    this.#hasWordSpaces = hasWordSpaces(line);
    const brackets = new RegExp(BRACKETS);
    let read = 0;
    for (let found = brackets.exec(line); found; found = brackets.exec(line)) {
      const [start, end] = [found.index, brackets.lastIndex];
      const meaning = meaningOfBrackets(
        found[0],
        line.slice(Math.max(0, start - 1), start),
        line.slice(end, end + 130),
        this.#analysts,
      );
      if (meaning === 'words') brackets.lastIndex = start + 1;
      else {
        this.#readChunks(line.slice(read, start));
        this.#take(meaning);
        this.#language = languageOfText(found[0]) ?? this.#language;
        read = end;
      }
    }
    this.#readChunks(line.slice(read));
    this.#take('pause');
  }

  #take(meaning: Exclude<Meaning, 'words'>): void {
    if (meaning === 'pause') this.#afterPunctuation = true;
    if (typeof meaning === 'string') return;
    this.words.push({
      ...meaning,
      afterPunctuation: this.#afterPunctuation,
      ...(this.#language && { language: this.#language }),
    });
    this.#afterPunctuation = false;
  }

  #pass(signs: string): void {
    if (PUNCTUATION.test(signs)) this.#take('pause');
  }

  #readChunks(text: string): void {
    const chunks = text.split(/\s+/).filter(Boolean);
    for (const [i, chunk] of chunks.entries()) {
      if (this.#takeListed(chunk)) continue;
      const meaning = meaningOfMark(chunk, chunks[i - 1], chunks[i + 1]);
      if (meaning !== 'words') {
        this.#take(meaning);
        this.#pass(chunk.slice(-1));
      } else if (PLAIN_WORD.test(chunk)) this.#take({ text: chunk, noise: false });
      else this.#readChunk(chunk);
    }
  }

  #readChunk(chunk: string): void {
    const { bare, mark, language } = splitLanguage(chunk);
    const [first, pieces] = [this.words.length, bare.split(BREAK)];
    for (const [i, piece] of pieces.entries()) {
      // A sign that punctuation cuts off from its word, as in `so?°`, closes a mark and is not read out.
      const isLeftOver = pieces.length > 1 && !/\d/.test(bare) && /\p{L}/u.test(bare) && /^[=°@+\p{Sc}]+$/u.test(piece);
      this.#readPiece(piece, i % 2 === 1 || isLeftOver);
    }
    if (!language) return;
    for (const word of this.words.slice(first))
      Object.assign(word, { text: word.text + mark, spellings: word.spellings ?? [word.text], language });
  }

  /** Takes the longest spelling that is listed, with fewer and fewer of the signs around it. A full stop is left to the look-up. */
  #takeListed(chunk: string): boolean {
    const { isListed } = this.#vocabulary;
    if (!isListed) return false;
    const first = chunk.search(/[\p{L}\p{N}]/u);
    const last = first < 0 ? chunk.length : chunk.search(/(?<=[\p{L}\p{N}\p{M}])[^\p{L}\p{N}\p{M}]*$/u);
    const spans: [number, number][] = [];
    for (let start = Math.max(0, first - MOST_EDGE_SIGNS); start <= Math.max(0, first); start++)
      for (let end = Math.min(chunk.length, last + MOST_EDGE_SIGNS); end >= last; end--) spans.push([start, end]);
    const found = spans
      .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
      .find(([start, end]) => chunk[end - 1] !== '.' && isListed(chunk.slice(start, end)));
    if (!found) return false;
    const [start, end] = found;
    // A listed word with marks around it is the business of the rules for marks.
    const isBare =
      start === first && end === last && chunk.length > end - start && !BREAK.test(chunk.slice(start, end));
    if (isBare) return false;
    this.#pass(chunk.slice(0, start));
    this.#take({ text: chunk.slice(start, end), noise: false });
    this.#pass(chunk.slice(end));
    return true;
  }

  #readPiece(piece: string, isBreak: boolean): void {
    const { isListed, cut = (run) => cutIntoWords(run, isListed) } = this.#vocabulary;
    const core = CORE.exec(piece)?.[0] ?? '';
    const isWhole = !UNSPACED_SCRIPT.test(core) || (this.#hasWordSpaces && mayBeOneWord(core)) || isListed?.(core);
    if (isBreak) this.#pass(piece);
    else for (const word of isWhole ? [piece] : cut(piece)) this.#readWord(word);
  }

  #readWord(piece: string): void {
    const core = CORE.exec(piece);
    if (!core || !SPOKEN.test(core[0])) {
      this.#pass(piece);
      return;
    }
    const [before, after] = [piece.slice(0, core.index), piece.slice(core.index + core[0].length)];
    // An apostrophe at the edge is spelling in 'em and goin', but not where it opens or closes a quotation.
    const elided = APOSTROPHE.test(before.slice(-1)) && ELIDED.test(core[0]);
    if (!elided && /['‘‚]/.test(before)) this.#quoted = true;
    const ending = this.#endingOf(core[0], after);
    if (/['’‘]/.test(after)) this.#quoted = false;
    const text = (elided ? before.slice(-1) : '') + core[0] + ending;
    const spellings = spellingsOf(text);
    this.#pass(before);
    if (spellings.length === 1 && spellings[0] === text) this.#take({ text, noise: false });
    else if (spellings.length > 0) this.#take({ text, noise: false, spellings });
    this.#pass(after.slice(ending.length));
  }

  /** The signs after a word that belong to it: a bracket that it opened, lengthening, and a hyphen or an apostrophe. */
  #endingOf(core: string, after: string): string {
    const [, bracket, colons, last] = /^(\)?)(:*)([-‐‑'’]?|~)(?!~)/.exec(after) as RegExpExecArray;
    if (bracket && !/\([^)]*$/.test(core)) return '';
    const isLengthening = colons.length > 1 || after.length > bracket.length + 1 || this.#analysts;
    if (/\d$/.test(core) && !APOSTROPHE.test(last)) return '';
    return bracket + (isLengthening ? colons : '') + (this.#quoted && APOSTROPHE.test(last) ? '' : last);
  }
}

/** The words of a transcript as people type it. No mark reaches beyond its line. */
export function tokenise(text: string, vocabulary: Vocabulary = {}): TranscriptWord[] {
  const tokeniser = new Tokeniser(vocabulary);
  for (const line of text.split(/\r\n?|\n/)) tokeniser.readLine(line);
  return tokeniser.words;
}
