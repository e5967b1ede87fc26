import { sharedRuns } from '../annotation/match-labels.ts';
import { hasVowel, isSyllabic } from './articulation.ts';
import { Espeak } from './espeak.ts';
import { type Reading, readingOf } from './espeak-symbols.ts';
import { Japanese } from './japanese.ts';
import { phonesOfKana } from './kana.ts';
import { ownLetterOf, UNREADABLE } from './languages.ts';
import { withMarkedStress, withoutAccents } from './marked-stress.ts';
import { numberWordings } from './numbers.ts';
import { foldTurkic, foldWord, tidyWord } from './spelling.ts';
import { phonesOfJyutping } from './tones.ts';
import { UNSPACED_SCRIPT } from './unspaced.ts';
import { distinct, plain, type Variant, withoutStress } from './variant.ts';

/** Pronunciations in the IPA with stress, or why there are none. */
export interface Guess {
  variants: Variant[];
  cause?: string;
}

const TURKIC = ['tr', 'az', 'kaa'];
/** Scripts that leave out vowels, which eSpeak supplies only for the words that it knows. */
const ABJAD = /^[\p{scx=Arabic}\p{scx=Hebrew}]{2,}$/u;
/** eSpeak reads the Hebrew vowel points, and names the other marks. */
const UNREAD_POINTS = /[\u0591-\u05af]|\u05bc|\u05bd|\u05bf|\u05c1|\u05c2/g;
const LETTERS = /[\p{Ll}\p{Lu}\p{Lt}\p{Lo}]/gu;
const ALPHABETIC = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}][\p{Ll}\p{M}]+$/u;
/** eSpeak spells one letter unless a word follows, and a clitic such as c' unless a word is joined to it. */
const LONE_LETTER = /^\p{L}\p{M}*$/u;
const ELIDED = /^[cçdjlmnstκμνστθ]'$/i;
/** eSpeak spells what has no vowel, but it may as well be a false start or a hiss. */
const ONSET_PROBABILITY = 0.5;
const LETTER_NAME_PROBABILITY = 0.2;
const WORDS_AT_ONCE = 10;

/** The runs of consonants that no word has, where a script leaves out vowels. */
const UNSAYABLE: Record<string, RegExp> = { he: /^CC|CCC|CC$/, ar: /^CC|CCC/ };

function isVowelled(phones: readonly string[], language: string): boolean {
  const shape = phones.map((phone, i) => (hasVowel(phone) ? 'V' : phone === phones[i - 1] ? '' : 'C')).join('');
  return shape.includes('V') && !UNSAYABLE[language]?.test(shape);
}

function areAlike(a: readonly string[], b: readonly string[]): boolean {
  if (withoutStress(a.join()) === withoutStress(b.join())) return true;
  const runs = sharedRuns(a.map(withoutStress), b.map(withoutStress), (i, j) => Math.abs(i - j));
  const longer = Math.max(a.length, b.length);
  return longer - runs.reduce((sum, { length }) => sum + length, 0) <= Math.max(2, longer / 2);
}

/** Guesses a language's pronunciations from its spelling: by eSpeak NG, and for Japanese by Lindera. */
export class Guesser {
  /** The language's code with no region. */
  readonly family: string;
  readonly japanese: Japanese | undefined;
  readonly #espeak: Espeak;
  readonly #voice: string;
  readonly code: string;
  readonly #name: string;
  readonly #ownLetter: RegExp;
  readonly #alone = new Map<string, Reading>();

  /** Undefined for a language that eSpeak lacks. */
  static async of(language: string): Promise<Guesser | undefined> {
    const espeak = await Espeak.load();
    const voice = espeak.voiceOf(language);
    if (voice === undefined) return undefined;
    return new Guesser(espeak, voice, espeak.codeOf(voice) === 'ja' ? await Japanese.load() : undefined);
  }

  private constructor(espeak: Espeak, voice: string, japanese: Japanese | undefined) {
    this.#espeak = espeak;
    this.#voice = voice;
    this.code = espeak.codeOf(voice);
    this.#name = espeak.nameOf(voice);
    this.#ownLetter = ownLetterOf(this.code);
    this.family = this.code.split('-')[0];
    this.japanese = japanese;
  }

  /** A word in isolation, as typed and in lower case. */
  guess(word: string): Guess {
    if (UNREADABLE.has(this.code)) return { variants: [], cause: `${this.#name} needs a dictionary.` };
    if (this.japanese && UNSPACED_SCRIPT.test(word)) return this.#guessJapanese(word, this.japanese);
    const elided =
      ELIDED.test(tidyWord(word)) &&
      this.family !== 'en' &&
      this.#onsetOf(this.#fold(word) + (this.family === 'el' ? 'έρα' : 'era'));
    if (elided) return { variants: [plain(elided)] };
    const wordings = /\d/.test(word)
      ? numberWordings(this.#forms(word)[0], this.family)
      : this.#forms(word).map((text) => ({ text, probability: 1 }));
    const causes = wordings.map(({ text }) => this.#faultOf(text));
    const variants = wordings
      .filter((_, i) => causes[i] === undefined)
      .map(({ text, probability }) => ({
        phones: this.#stressed(this.#readAlone(text).words.flat(), word),
        probability,
      }));
    if (variants.length === 0) return this.#bySyllables(word) ?? { variants, cause: causes[0] };
    const onset = this.#unspelled(word);
    // Czech vlk is a word, with a consonant for its vowel.
    if (onset?.some(isSyllabic)) return { variants: [plain(onset)] };
    if (onset) variants.push({ phones: onset, probability: ONSET_PROBABILITY });
    // A number is a word in any language.
    const [asWord] = this.#isLoneLetter(word) ? this.#readIn([this.#fold(word), '2']) : [];
    if (!asWord || withoutStress(asWord.join()) === withoutStress(variants[0].phones.join()))
      return { variants: distinct(variants, withoutStress) };
    return { variants: [plain(asWord), { ...variants[0], probability: LETTER_NAME_PROBABILITY }] };
  }

  /** A romanised syllable with the number of its tone; nothing if the language is not romanised so. */
  syllable(letters: string, tone: string): Guess | undefined {
    if (!['yue', 'cmn', 'hak'].includes(this.family)) return undefined;
    const read = (text: string): string[] | undefined => {
      const { words, hasEnglish } = this.#readAlone(text + (this.family === 'cmn' ? '1' : tone));
      return hasEnglish || words.length !== 1 ? undefined : words[0];
    };
    // Mandarin's suffix -r.
    const stem =
      this.family === 'cmn' && /(?<!^e)r$/.test(letters)
        ? letters === 'r'
          ? []
          : read(letters.slice(0, -1))
        : undefined;
    const phones = this.family === 'yue' ? phonesOfJyutping(letters) : stem ? [...stem, 'ɻ'] : read(letters);
    const system = { yue: 'Jyutping', cmn: 'Pinyin' }[this.family] ?? this.#name;
    return phones
      ? { variants: [plain(phones)] }
      : { variants: [], cause: `"${letters}" is no syllable of ${system}.` };
  }

  /** The phones of each word of a phrase as it is said there, with liaison, assimilation and weak forms; where that can be told. */
  inContext(words: readonly string[]): (string[] | undefined)[] {
    if (this.japanese) return this.japanese.kanaOf(words).map(phonesOfKana);
    // Chinese has sandhi only of tone.
    if (words.length < 2 || this.#ownLetter.test('字') || ['cmn', 'hak'].includes(this.family))
      return words.map(() => undefined);
    const texts = words.map((word) => this.#forms(word)[0]);
    const found: (string[] | undefined)[] = [];
    for (let start = 0; start < words.length; start += WORDS_AT_ONCE) {
      const [from, end] = [Math.max(0, start - 1), Math.min(words.length, start + WORDS_AT_ONCE)];
      const read = this.#readIn(texts.slice(from, end + 1));
      // Where eSpeak has run two words together, the others can still be told apart in pairs.
      for (let i = start; i < end; i++)
        found.push(read.length > 0 ? read[i - from] : this.#readIn(texts.slice(i, i + 2))[0]);
    }
    return found.map((phones, i) => {
      if (!phones || /\d/.test(texts[i]) || ELIDED.test(texts[i]) || this.#unspelled(texts[i])) return undefined;
      const isSameWord = LONE_LETTER.test(texts[i]) || areAlike(phones, this.#readAlone(texts[i]).words.flat());
      return isSameWord ? this.#stressed(phones, words[i]) : undefined;
    });
  }

  /** The consonants that begin a word, which alone eSpeak would spell. Undefined if the letters hold a vowel. */
  onset(letters: string): string[] | undefined {
    const text = this.#fold(letters);
    if (!/^(?:[b-df-hj-np-tv-xzçčćšśžźñß]+|[бвгджзйклмнпрстфхцчшщ]+)$/.test(text)) return undefined;
    return this.#onsetOf(text + (/\p{sc=Cyrillic}/u.test(text) ? 'ата' : 'ata'));
  }

  /** The sounds of a word with no vowel letter, if eSpeak names its letters instead. */
  #unspelled(word: string): string[] | undefined {
    const isSpelled = /^\p{Ll}{2,6}$/u.test(word) && this.#readAlone(word).words.flat().length > word.length;
    return isSpelled ? this.onset(word) : undefined;
  }

  #onsetOf(word: string): string[] | undefined {
    const phones = this.#readAlone(word).words.flat();
    // More phones than letters mean that it has spelled those that it could not say.
    if (phones.length > word.replace(/[xz]/, '..').length) return undefined;
    const peak = phones.findIndex(hasVowel);
    return peak > 0 ? phones.slice(0, peak) : undefined;
  }

  #fold(word: string): string {
    return TURKIC.includes(this.family) ? foldTurkic(word) : foldWord(word);
  }

  #isLoneLetter(word: string): boolean {
    return LONE_LETTER.test(tidyWord(word)) && /\p{Cased}/u.test(word);
  }

  /** What eSpeak is given. A capital may tell a noun from another word, and a few capitals may be read as letters. */
  #forms(word: string): string[] {
    const bare = withoutAccents(word).replace(UNREAD_POINTS, '');
    const [typed, folded] = [tidyWord(bare), this.#fold(bare)];
    if (/\p{Ll}/u.test(typed)) return [...new Set([typed, folded])];
    return /^\p{Lu}{2,5}$/u.test(typed) ? [folded, typed] : [folded];
  }

  #stressed(phones: string[], word: string): string[] {
    return withoutAccents(word) === word ? phones : withMarkedStress(phones, word, this.family);
  }

  #read(text: string): Reading {
    return readingOf(this.#espeak.transcribe(text, this.#voice), this.code);
  }

  #readAlone(text: string): Reading {
    const reading = this.#alone.get(text) ?? this.#read(text);
    this.#alone.set(text, reading);
    return reading;
  }

  /** The phones of each text when they are read in a row; none, if the words that come out are not those that went in. */
  #readIn(texts: readonly string[]): string[][] {
    const counts = texts.map((text) => this.#readAlone(text).words.length);
    const { words, strange } = this.#read(texts.join(' '));
    if (strange.length > 0 || counts.includes(0) || words.length !== counts.reduce((sum, one) => sum + one)) return [];
    const read = counts.map((length) => words.splice(0, length).flat());
    // The Polish voice leaks the letter of the preposition w.
    return this.family === 'pl'
      ? read.map((phones, i) => (/^w$/i.test(texts[i]) && phones[0] === 'w' ? ['v'] : phones))
      : read;
  }

  /** Why eSpeak's reading of a text is not to be believed. It reads the name of any letter that it has no rule for. */
  #faultOf(text: string): string | undefined {
    const { words, hasEnglish, strange } = this.#readAlone(text);
    const others = (text.match(LETTERS) ?? []).filter((letter) => !/\p{sc=Latin}/u.test(letter));
    const isSpelled = /\P{ASCII}/u.test(text) && ALPHABETIC.test(text) && words.length > 1;
    const isReadable = (letter: string): boolean =>
      this.#ownLetter.test(letter) ||
      (/\p{sc=Greek}/u.test(letter) && others.length === 1) ||
      (/\p{sc=Cyrillic}/u.test(letter) && ['az', 'bs', 'hr', 'kaa', 'tk', 'uz'].includes(this.family));
    if (words.length === 0 || isSpelled || !others.every(isReadable) || (hasEnglish && others.length > 0))
      return `The rules for ${this.#name} cannot read all of the letters.`;
    if (strange.length > 0) return `The rules for ${this.#name} give "${strange[0]}", which is no known sound.`;
    const lacksVowels = !words.every((phones) => isVowelled(phones, this.family));
    const isPointed = /\p{M}/u.test(text);
    return ABJAD.test(text) && !isPointed && lacksVowels
      ? `${this.#name} spelling does not show the vowels.`
      : undefined;
  }

  /** A Chinese word that eSpeak misreads as a whole. */
  #bySyllables(word: string): Guess | undefined {
    if (!/^\p{sc=Han}{2,}$/u.test(word) || [...word].some((one) => this.#faultOf(one))) return undefined;
    return { variants: [plain([...word].flatMap((one) => this.#readAlone(one).words.flat()))] };
  }

  #guessJapanese(word: string, japanese: Japanese): Guess {
    // Figures and Latin letters are left to eSpeak.
    const parts = japanese
      .kanaOf([word])[0]
      .normalize('NFKC')
      .split(/([\da-z]+)/i)
      .map((part, i) => (i % 2 === 1 ? this.#readAlone(part).words.flat() : part === '' ? [] : phonesOfKana(part)));
    if (parts.every((part) => part !== undefined)) return { variants: [plain(parts.flat())] };
    return { variants: [], cause: 'The reading of the kanji is not known.' };
  }
}
