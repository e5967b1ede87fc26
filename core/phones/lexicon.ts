import { InputError } from '../errors.ts';
import { conventional, withCasualForms } from './casual.ts';
import { type Dictionary, foldWord, type Variant } from './dictionary.ts';
import { Espeak } from './espeak.ts';
import { type Notation, notationOf, toIpa } from './notation.ts';
import { PHONETIC, phonesOfWord } from './phonetic-words.ts';
import { type TranscriptWord, tokenise } from './transcript.ts';

/** `espeak` is a guess from the spelling. `noise` and `unknown` words are aligned as one stretch of any sound. */
export type Source = 'dictionary' | 'cmudict' | 'espeak' | 'phonetic' | 'noise' | 'unknown';

export interface Entry {
  source: Source;
  variants: Variant[];
  notation: Notation;
}

/** The Montreal Forced Aligner's label for speech of unknown sound. */
const SPOKEN_NOISE: Variant[] = [{ phones: ['spn'], probability: 1 }];
/** CMUdict is American, so other kinds of English that eSpeak knows are left to it. */
const AMERICAN = /^(en|eng|english|en[-_](us|ca))$/i;
const YEAR = /^(1[1-9]|20)([1-9]\d)(s?)$/;

const plain = (phones: string[]): Variant => ({ phones, probability: 1 });

function phoneticEntry(word: string): Entry {
  const phones = phonesOfWord(word);
  return phones.length > 0
    ? { source: 'phonetic', variants: [plain(phones)], notation: 'ipa' }
    : { source: 'unknown', variants: SPOKEN_NOISE, notation: 'ipa' };
}

/** Pronunciations from the user's dictionary, else CMUdict for English, else eSpeak NG. Each loads when first needed. */
export class Lexicon {
  readonly #language: string;
  readonly #dictionary: Dictionary;
  readonly #notation: Notation;
  readonly #entries = new Map<string, Entry>();

  constructor(language: string, dictionary: Dictionary = new Map()) {
    this.#language = AMERICAN.test(language) ? 'en-us' : language;
    this.#dictionary = dictionary;
    this.#notation = notationOf(
      [...dictionary.values()].flatMap((variants) => variants.flatMap(({ phones }) => phones)),
    );
  }

  /** Throws unless words of this language can be pronounced in some way. */
  async check(): Promise<void> {
    if (!['en-us', PHONETIC].includes(this.#language) && this.#dictionary.size === 0) await this.#voice();
  }

  /** The words of a text. In X-SAMPA what looks like punctuation is a part of them. */
  wordsOf(text: string): TranscriptWord[] {
    if (this.#language !== PHONETIC) return tokenise(text);
    return (text.match(/\S+/g) ?? []).map((word) => ({ text: word, noise: /^<[^<>]{3,}>$/.test(word) }));
  }

  async lookUp({ text, noise }: TranscriptWord): Promise<Entry> {
    const entry = this.#entries.get(text) ?? (await this.#find(text, noise));
    this.#entries.set(text, entry);
    return entry;
  }

  async #find(text: string, noise: boolean): Promise<Entry> {
    const folded = foldWord(text);
    const spellings = [folded, `${folded}.`, folded.replace(/^'|'$/g, '')];
    const own = spellings.map((spelling) => this.#dictionary.get(spelling)).find(Boolean);
    if (own) return { source: 'dictionary', variants: own, notation: this.#notationOf(own) };
    if (noise) return { source: 'noise', variants: SPOKEN_NOISE, notation: 'ipa' };
    if (this.#language === PHONETIC) return phoneticEntry(text);
    const listed = this.#language === 'en-us' ? await inCmudict(spellings) : [];
    if (listed.length > 0) return { source: 'cmudict', variants: withCasualForms(listed, 'en'), notation: 'ipa' };
    return (await this.#fromParts(folded)) ?? this.#guess(text);
  }

  /** Corrections in the IPA may stand in a dictionary of another notation, and the other way round. */
  #notationOf(variants: readonly Variant[]): Notation {
    const own = notationOf(variants.flatMap(({ phones }) => phones));
    return own === 'xsampa' && this.#notation === 'arpabet'
      ? 'arpabet'
      : own === 'arpabet' && this.#notation === 'xsampa'
        ? 'xsampa'
        : own;
  }

  /** A hyphenated word whose parts are all listed. */
  async #fromParts(word: string): Promise<Entry | undefined> {
    const parts = word.split('-').filter(Boolean);
    if (parts.length < 2) return undefined;
    const entries = await Promise.all(parts.map((text) => this.lookUp({ text, noise: false })));
    if (entries.some(({ source }) => source !== entries[0].source || source === 'espeak' || source === 'unknown'))
      return undefined;
    return { ...entries[0], variants: [plain(entries.flatMap(({ variants }) => variants[0].phones))] };
  }

  async #voice(): Promise<string | undefined> {
    const voice = (await Espeak.load()).voiceOf(this.#language);
    if (voice !== undefined || this.#dictionary.size > 0) return voice;
    throw new InputError(
      `There is no language "${this.#language}". Choose one of \`juncture align --languages\`, or give a dictionary or phones.`,
    );
  }

  async #guess(text: string): Promise<Entry> {
    const voice = await this.#voice();
    const espeak = await Espeak.load();
    const family = voice?.toLowerCase().replace(/^.*\/|-.*$/g, '') ?? '';
    // Capitals may be read as letters or as a word, and a year as two numbers.
    const readings = new Set(
      [foldWord(text), text.replace(/[‘’ʼ]/g, "'").normalize('NFC')].slice(0, /^\p{Lu}{2,5}$/u.test(text) ? 2 : 1),
    );
    if (YEAR.test(text) && (family === 'en' || family === 'de'))
      readings.add(text.replace(YEAR, family === 'en' ? '$1 $2$3' : '$1 hundert $2'));
    const variants =
      voice === undefined
        ? []
        : [...readings]
            .map((reading) => plain(conventional(espeak.pronounce(reading, voice), family)))
            .filter(({ phones }) => phones.length > 0);
    if (variants.length === 0) return { source: 'unknown', variants: SPOKEN_NOISE, notation: 'ipa' };
    return { source: 'espeak', variants: withCasualForms(variants, family), notation: 'ipa' };
  }
}

async function inCmudict(spellings: readonly string[]): Promise<Variant[]> {
  const { dictionary } = await import('cmu-pronouncing-dictionary');
  const word = spellings.find((spelling) => Object.hasOwn(dictionary, spelling));
  if (word === undefined) return [];
  return ['', '(2)', '(3)', '(4)']
    .filter((suffix) => Object.hasOwn(dictionary, word + suffix))
    .map((suffix) =>
      plain(
        dictionary[word + suffix]
          .replace(/ #.*/, '')
          .split(' ')
          .map((phone) => toIpa(phone, 'arpabet')),
      ),
    );
}
