import { InputError } from '../errors.ts';
import { isSyllabic } from './articulation.ts';
import { hasCasualForms, withCasualForms } from './casual.ts';
import { inCmudict } from './cmudict.ts';
import type { Dictionary } from './dictionary.ts';
import { Guesser } from './guesser.ts';
import { isHesitation } from './hesitations.ts';
import { familyOf, labelInLanguage } from './language-marks.ts';
import { hasRules } from './languages.ts';
import { withoutAccents } from './marked-stress.ts';
import { type Notation, toIpa } from './notation.ts';
import { withUnitMoved } from './numbers.ts';
import { type LexiconOptions, OwnWords } from './own-words.ts';
import { phoneticWords } from './phonetic-text.ts';
import { PHONETIC, stressedPhonesOfWord, UNDETERMINED } from './phonetic-words.ts';
import { foldWord, tidyWord } from './spelling.ts';
import { isTonal, tonedSyllables, withTone } from './tones.ts';
import { type TranscriptWord, tokenise, type Vocabulary } from './transcript.ts';
import { cutIntoWords, UNSPACED_SCRIPT } from './unspaced.ts';
import {
  distinct,
  joined,
  MOST_VARIANTS,
  plain,
  SPOKEN_NOISE,
  scaled,
  type Variant,
  withoutStress,
} from './variant.ts';
import { variantOf } from './written-phones.ts';

/** From the surest to the least sure. `espeak` is a guess from the spelling. `noise` and `unknown` take up any sound. */
const SOURCES = ['dictionary', 'letters', 'phonetic', 'cmudict', 'espeak', 'noise', 'unknown'] as const;
export type Source = (typeof SOURCES)[number];

export interface Entry {
  source: Source;
  variants: Variant[];
  notation: Notation;
  /** Why it is `unknown`, as a sentence, if there is more to say than that it is not listed. */
  cause?: string;
  /** Whether it is a filled pause, such as "uh". */
  hesitation?: boolean;
  /** Whether a token may lack a phone that cannot be heard. It holds for the words that get reduced forms. */
  reducible?: boolean;
}

type Found = Omit<Entry, 'notation'>;

/** CMUdict is American, so other kinds of English that eSpeak knows are left to it. */
const AMERICAN = /^(en|eng|english|en[-_](us|ca))$/i;
/** Of a word's other spellings, and of its reading in isolation where its context gives another. */
const SECOND_CHOICE = 0.5;
const BROKEN_OFF = /\p{L}\p{M}*-$/u;
const MOST_REMEMBERED_PHRASES = 5000;

const unknown = (cause?: string): Found => ({ source: 'unknown', variants: [SPOKEN_NOISE], cause });
const isKnown = ({ source }: Found): boolean => source !== 'unknown' && source !== 'noise';
const soundOf = ({ phones, ipa = phones }: Variant): string => ipa.join(' ');

/** One word made of several. It is as sure as the least sure of them. */
function compound(parts: readonly Found[]): Found {
  const source = SOURCES.findLast((each) => parts.some((part) => part.source === each)) ?? 'unknown';
  if (!isKnown({ source, variants: [] })) return unknown(parts.find(({ cause }) => cause)?.cause);
  return { source, variants: joined(parts.map(({ variants }) => variants)) };
}

/**
 * Pronunciations, all in one phone set: from the user's corrections, dictionary and table of letters, else from CMUdict
 * for English, else guessed. Each source loads when first needed.
 */
export class Lexicon {
  readonly #language: string;
  readonly #own: OwnWords;
  readonly #options: LexiconOptions;
  /** For the words that are marked as of another language; none where that has no rules. */
  readonly #foreign = new Map<string, Lexicon | undefined>();
  readonly #entries = new Map<string, Entry>();
  readonly #phrases = new Map<string, (string[] | undefined)[]>();
  #loading: Promise<Guesser | undefined> | undefined;
  #guesser: Guesser | undefined;

  constructor(language: string, dictionary?: Dictionary, options: LexiconOptions = {}) {
    this.#language = AMERICAN.test(language) ? 'en-us' : language;
    this.#own = new OwnWords(language, dictionary, options);
    this.#options = options;
  }

  /** That of its phone set. */
  get notation(): Notation {
    return this.#own.phoneSet.notation;
  }

  /** Throws unless words of this language can be pronounced in some way. Unspaced Japanese is cut rightly only after it. */
  async check(): Promise<void> {
    if (this.#language !== 'en-us') await this.#loadGuesser();
  }

  wordsOf(text: string): TranscriptWord[] {
    return this.#language === PHONETIC ? phoneticWords(text) : tokenise(text, this.#vocabulary());
  }

  /** The words of a text, each with its pronunciations there. */
  async read(text: string): Promise<{ word: TranscriptWord; entry: Entry }[]> {
    await this.check();
    const words = this.wordsOf(text);
    for (const [i, { text: next }] of words.slice(1).entries()) {
      const moved = /\p{Sc}/u.test(words[i].text + next) && withUnitMoved(words[i].text, next, this.#family());
      for (const [j, spelling] of (moved || []).entries()) words[i + j].spellings = [spelling];
    }
    const read: { word: TranscriptWord; entry: Entry }[] = [];
    for (const [i, word] of words.entries()) {
      const marked = labelInLanguage(word.text, word.language);
      const entry =
        word.language && this.#own.isListed(marked)
          ? await this.lookUp({ text: marked, noise: false })
          : await (await this.#lexiconOf(word)).lookUp(word, words[i + 1]);
      read.push({ word, entry });
    }
    for (const phrase of phrasesOf(read).filter(({ length }) => length > 0)) {
      const lexicon = await this.#lexiconOf(phrase[0].word);
      if (lexicon.#language !== 'en-us') lexicon.#addContext(phrase);
    }
    return read;
  }

  /** Whether words that are marked as of this language have to be pronounced as the others are. */
  async lacks(language: string): Promise<boolean> {
    return familyOf(language) !== familyOf(this.#language) && (await this.#foreignOf(language)) === undefined;
  }

  /** It writes the same phone set and takes the user's corrections, but not the dictionary, which is of this language. */
  async #foreignOf(language: string): Promise<Lexicon | undefined> {
    if (!this.#foreign.has(language)) {
      const options = { ...this.#options, letters: undefined, sharedPhoneSet: this.#own.phoneSet };
      const lexicon = (await hasRules(language)) ? new Lexicon(language, undefined, options) : undefined;
      await lexicon?.check();
      this.#foreign.set(language, lexicon);
    }
    return this.#foreign.get(language);
  }

  async #lexiconOf(word: TranscriptWord): Promise<Lexicon> {
    const { language } = word;
    if (!language || familyOf(language) === familyOf(this.#language)) return this;
    // A dictionary with no language may be of the very one that is named.
    if (this.#language === UNDETERMINED && this.#own.isListed(spellingOf(word))) return this;
    return (await this.#foreignOf(language)) ?? this;
  }

  /** A word by itself; but one that breaks off may be the beginning of the `next`. */
  async lookUp(word: TranscriptWord, next?: TranscriptWord): Promise<Entry> {
    const resumed = BROKEN_OFF.test(spellingOf(word)) && next && !next.noise ? spellingOf(next) : '';
    const key = [word.text, word.spellings, resumed, word.notation].join('\n');
    const entry = this.#entries.get(key) ?? this.#spaced(word) ?? this.#entryOf(word, await this.#find(word, resumed));
    this.#entries.set(key, entry);
    return entry;
  }

  /** Phones that a person has typed for a word, in the phone set. */
  typed(phones: string): Variant[] {
    return this.#own.typed(phones);
  }

  #entryOf(word: TranscriptWord, found: Found): Entry {
    const [family, { source }] = [this.#family(), found];
    return {
      ...found,
      notation: this.notation,
      ...(isHesitation(spellingOf(word), family) && { hesitation: true }),
      ...(hasCasualForms(family) && (source === 'cmudict' || source === 'espeak') && { reducible: true }),
    };
  }

  #family(): string {
    return this.#language === 'en-us' ? 'en' : (this.#guesser?.family ?? '');
  }

  #vocabulary(): Vocabulary {
    const { letters, hasWords, isEnough } = this.#own;
    const inDictionary = (word: string): boolean => this.#own.isListed(word);
    const japanese = this.#guesser?.japanese;
    return {
      isListed: isEnough ? (word) => inDictionary(word) || (letters?.spellsSigns(word) ?? false) : undefined,
      cut: (run) =>
        cutIntoWords(
          run,
          hasWords ? inDictionary : undefined,
          japanese?.morphsOf(run).map(({ text }) => text),
        ),
    };
  }

  async #loadGuesser(): Promise<Guesser | undefined> {
    if (this.#language === PHONETIC) return undefined;
    this.#loading ??= this.#language === UNDETERMINED ? Promise.resolve(undefined) : Guesser.of(this.#language);
    this.#guesser = await this.#loading;
    if (this.#guesser || this.#own.isEnough) return this.#guesser;
    throw new InputError(
      this.#language === UNDETERMINED
        ? 'With no language, the words need a dictionary or a table of letters. Give one, or choose a language.'
        : `There is no language "${this.#language}". Choose one of \`juncture align --languages\`, or give a dictionary or phones.`,
    );
  }

  /** Full forms in the IPA, with the reduced forms of running speech, in the phone set. */
  #written(source: Source, full: readonly Variant[]): Found {
    const variants = withCasualForms(distinct(full, withoutStress), this.#family());
    return { source, variants: this.#own.phoneSet.spell(variants) };
  }

  #addContext(phrase: { word: TranscriptWord; entry: Entry }[]): void {
    if (!this.#guesser || !phrase.some(({ entry }) => entry.source === 'espeak')) return;
    const spellings = phrase.map(({ word }) => spellingOf(word));
    if (this.#phrases.size > MOST_REMEMBERED_PHRASES) this.#phrases.clear();
    const readings = this.#phrases.get(spellings.join('\n')) ?? this.#guesser.inContext(spellings);
    this.#phrases.set(spellings.join('\n'), readings);
    for (const [i, { word, entry }] of phrase.entries()) {
      const phones = readings[i];
      if (!phones || entry.source !== 'espeak' || this.#hasListedPart(spellings[i])) continue;
      const key = [word.text, word.spellings, '', '', phones].join('\n');
      phrase[i].entry = this.#entries.get(key) ?? this.#withReading(entry, phones);
      this.#entries.set(key, phrase[i].entry);
    }
  }

  #withReading(entry: Entry, phones: string[]): Entry {
    const { variants } = this.#written('espeak', [plain(phones)]);
    if (soundOf(variants[0]) === soundOf(entry.variants[0])) return entry;
    const others = entry.variants.filter((other) => !variants.some((own) => soundOf(own) === soundOf(other)));
    return { ...entry, variants: [...variants, ...scaled(others, SECOND_CHOICE)].slice(0, MOST_VARIANTS) };
  }

  async #find({ text, noise, spellings = noise ? [] : [text] }: TranscriptWord, resumed: string): Promise<Found> {
    const listed = this.#own.get(text);
    if (listed) return { source: 'dictionary', variants: listed };
    const byLetters = noise || spellings[0] === text ? undefined : this.#byLetters(text);
    if (byLetters && isKnown(byLetters)) return byLetters;
    const found: Found[] = [];
    for (const spelling of spellings) found.push(await this.#findSpelling(spelling, resumed));
    const known = found.filter(isKnown);
    const variants = known.flatMap((each, i) => scaled(each.variants, i > 0 || noise ? SECOND_CHOICE : 1));
    if (noise) return { source: 'noise', variants: [SPOKEN_NOISE, ...variants.slice(0, 1)] };
    return known.length > 1
      ? { ...known[0], variants: distinct(variants).slice(0, MOST_VARIANTS) }
      : (known[0] ?? found[0]);
  }

  async #findSpelling(text: string, resumed = ''): Promise<Found> {
    if (this.#language === PHONETIC || /^\/.+\/$/.test(text)) return this.#phonetic(text);
    const spellings = [...new Set([text, withoutAccents(text), `${text}.`, tidyWord(text).replace(/^'|'$/g, '')])];
    const listed = spellings.map((spelling) => this.#own.get(spelling)).find(Boolean);
    if (listed) return { source: 'dictionary', variants: listed };
    if (/\s/.test(text)) return this.#ofParts(this.wordsOf(text).map(spellingOf));
    if (BROKEN_OFF.test(text)) return this.#brokenOff(text.slice(0, -1), resumed);
    const parts = this.#partsOf(text);
    if (parts.length > 1 && parts.every((part) => this.#own.isListed(part))) return this.#ofParts(parts);
    const byLetters = this.#byLetters(text);
    if (byLetters && isKnown(byLetters)) return byLetters;
    const spelled = (await this.#byTones(text)) ?? byLetters;
    if (spelled) return spelled;
    const american = this.#language === 'en-us' ? await inCmudict(spellings.map(foldWord), this.#options.cmudict) : [];
    if (american.length > 0) return this.#written('cmudict', american);
    const isCompound = this.#language === 'en-us' && /^\p{L}[\p{L}']*(-\p{L}[\p{L}']*)+$/u.test(text);
    if (isCompound || this.#hasListedPart(text)) return this.#ofParts(parts);
    const { variants = [], cause } = (await this.#loadGuesser())?.guess(text) ?? {};
    return variants.length > 0 ? this.#written('espeak', variants) : unknown(cause);
  }

  /** Phones apart by spaces keep their labels, unless there is a phone set to follow. */
  #spaced({ text, notation }: TranscriptWord): Entry | undefined {
    if (!notation) return undefined;
    const variant = variantOf(text.split(' '), { notation, unspaced: false });
    if (variant.phones.length === 0) return { ...unknown(), notation };
    if (!this.#own.decidesPhoneSet) return { source: 'phonetic', variants: [variant], notation };
    return {
      source: 'phonetic',
      variants: this.#own.inPhoneSet(variant, notation),
      notation: this.#own.phoneSet.notation,
    };
  }

  #phonetic(text: string): Found {
    // Plain letters are the IPA's as much as X-SAMPA's, and are written as they were typed.
    const stressed = stressedPhonesOfWord(text, /^[a-z]+$/.test(text) ? 'ipa' : undefined);
    const variant = { phones: stressed.map(withoutStress), stressed, probability: 1 };
    return stressed.length > 0 ? { source: 'phonetic', variants: this.#own.inPhoneSet(variant, 'ipa') } : unknown();
  }

  /** Undefined where there is no table, or the word is a number that the table has no digits for. */
  #byLetters(text: string): Found | undefined {
    const { letters } = this.#own;
    if (!letters) return undefined;
    const { variants, lacking } = letters.read(text);
    if (variants.length > 0)
      return { source: 'letters', variants: variants.flatMap((one) => this.#own.inPhoneSet(one, letters.notation)) };
    if (!/\p{L}/u.test(text)) return undefined;
    return unknown(
      lacking.length > 0 ? `The table of letters lacks ${lacking.map((one) => `"${one}"`).join(', ')}.` : undefined,
    );
  }

  /** A word whose syllables carry their tones as digits, where the language or the user's own pronunciations read them. */
  async #byTones(text: string): Promise<Found | undefined> {
    const syllables = tonedSyllables(text, this.#guesser?.code ?? this.#language);
    const parts: Found[] = [];
    for (const { letters, tone, number } of syllables ?? []) {
      const listed = this.#language === UNDETERMINED || isTonal(this.#language) ? this.#own.get(letters) : undefined;
      const guess = listed || this.#own.letters ? undefined : this.#guesser?.syllable(letters, number);
      const guessed =
        guess && (guess.variants.length > 0 ? this.#written('espeak', guess.variants) : unknown(guess.cause));
      const found: Found | undefined = listed
        ? { source: 'dictionary', variants: listed }
        : (guessed ?? this.#byLetters(letters));
      if (!found) return undefined;
      parts.push({
        ...found,
        variants: found.variants.map((variant) => withTone(variant, tone, number, this.notation)),
      });
    }
    return syllables && compound(parts);
  }

  /** A word cut at its hyphens, and around the clitics that the dictionary lists, as the Montreal Forced Aligner cuts it. */
  #partsOf(text: string): string[] {
    const isListed = (part: string): boolean => this.#own.isListed(part);
    if (UNSPACED_SCRIPT.test(text)) return this.#own.hasWords ? cutIntoWords(text, isListed, [text]) : [text];
    const atClitics = (word: string): string[] => {
      if (isListed(word)) return [word];
      const [first, last] = [word.indexOf("'"), word.lastIndexOf("'")];
      if (first > 0 && first < word.length - 1 && isListed(word.slice(0, first + 1)))
        return [word.slice(0, first + 1), ...atClitics(word.slice(first + 1))];
      return last > 0 && isListed(word.slice(last)) ? [...atClitics(word.slice(0, last)), word.slice(last)] : [word];
    };
    const withHyphen = (part: string, i: number): string => (i > 0 && isListed(`-${part}`) ? `-${part}` : part);
    return /\d/.test(text) ? [text] : tidyWord(text).split('-').filter(Boolean).map(withHyphen).flatMap(atClitics);
  }

  #hasListedPart(text: string): boolean {
    const parts = this.#own.hasWords ? this.#partsOf(text) : [];
    return parts.length > 1 && parts.some((part) => this.#own.isListed(part));
  }

  async #ofParts(parts: readonly string[]): Promise<Found> {
    const found: Found[] = [];
    for (const part of parts) found.push(await this.#findSpelling(part));
    return compound(found);
  }

  /** A false start: the beginning of the word that takes it up again, or else the letters as the start of any word. */
  async #brokenOff(letters: string, resumed: string): Promise<Found> {
    const whole = foldWord(resumed).startsWith(foldWord(letters))
      ? await this.#findSpelling(resumed.replace(/-$/, ''))
      : unknown();
    if (isKnown(whole) && foldWord(resumed) === foldWord(letters)) return whole;
    const onset = this.#own.letters ? undefined : (await this.#loadGuesser())?.onset(letters);
    const alone = onset ? this.#written('espeak', [plain(onset)]) : await this.#findSpelling(letters);
    if (!isKnown(whole) || BROKEN_OFF.test(resumed)) return alone;
    const [{ phones, ipa }] = whole.variants;
    const { notation } = this.#own.phoneSet;
    const peak = phones.findIndex((label) => isSyllabic(toIpa(label, notation)));
    const share = Math.round((phones.length * letters.length) / resumed.length);
    const length = onset ? Math.min(onset.length, peak) : isKnown(alone) ? alone.variants[0].phones.length : share;
    const end = Math.max(1, Math.min(length, phones.length - 1));
    const begun = { phones: phones.slice(0, end), ipa: ipa?.slice(0, end), probability: 1 };
    const others = isKnown(alone) ? scaled(alone.variants, SECOND_CHOICE) : [];
    return { source: whole.source, variants: distinct([begun, ...others]) };
  }
}

const spellingOf = ({ text, spellings }: TranscriptWord): string => spellings?.[0] ?? text;

/** The runs of words that are said together: between punctuation, noises, false starts and words of unknown sound. */
function phrasesOf<Read extends { word: TranscriptWord; entry: Entry }>(read: readonly Read[]): Read[][] {
  const phrases: Read[][] = [[]];
  for (const each of read) {
    const isApart = !isKnown(each.entry) || /-$|\//.test(spellingOf(each.word));
    const switches = each.word.language !== phrases[phrases.length - 1].at(-1)?.word.language;
    if (isApart || switches || each.word.afterPunctuation) phrases.push([]);
    if (!isApart) phrases[phrases.length - 1].push(each);
  }
  return phrases;
}
