import { isSyllabic } from './articulation.ts';
import type { CmudictEntries } from './cmudict.ts';
import { parseCorrections, withCorrection } from './corrections.ts';
import { type Dictionary, parseDictionary } from './dictionary.ts';
import type { LetterTable } from './letter-table.ts';
import { type Notation, notationOf, toStressedIpa } from './notation.ts';
import { PhoneSet } from './phone-set.ts';
import { foldTurkic, foldWord, tidyWord } from './spelling.ts';
import { stressOf, type Variant } from './variant.ts';
import { notationAmong } from './written-phones.ts';

/** What the user gives besides a dictionary, and how the phones are to be written. */
export interface LexiconOptions {
  /** Lines of a word, a tab and its phones, which come before the dictionary's. */
  corrections?: string;
  letters?: LetterTable;
  /** By default that of the dictionary, or else of the table of letters, or else the IPA. */
  phoneSet?: Notation;
  stress?: boolean;
  /** A quicker way into CMUdict than importing it. */
  cmudict?: CmudictEntries;
  /** That of the text, for a word of another language within it. */
  sharedPhoneSet?: PhoneSet;
}

/** The user's own pronunciations: corrections, a dictionary and a table of letters. They decide the phone set. */
export class OwnWords {
  readonly phoneSet: PhoneSet;
  /** If not, it is the IPA for want of any other. */
  readonly decidesPhoneSet: boolean;
  readonly letters: LetterTable | undefined;
  readonly #dictionary: Dictionary;
  readonly #corrections: Dictionary;
  readonly #isTurkic: boolean;

  constructor(
    language: string,
    dictionary: Dictionary | undefined,
    { corrections = '', letters, phoneSet, stress, sharedPhoneSet }: LexiconOptions,
  ) {
    this.#dictionary = dictionary ?? parseDictionary('');
    this.#corrections = parseCorrections(corrections);
    this.letters = letters?.size ? letters : undefined;
    this.#isTurkic = /^(tr|tur|az|kaa)/i.test(language);
    const [own, labels] = dictionary?.size
      ? [dictionary.notation, dictionary.samplePhones()]
      : [this.letters?.notation ?? 'ipa', []];
    const notation = phoneSet ?? own;
    this.decidesPhoneSet = phoneSet !== undefined || labels.length > 0;
    const english = /^en(g|glish)?([-_]|$)/i.test(language);
    this.phoneSet =
      sharedPhoneSet ?? new PhoneSet({ notation, stress, english, labels: notation === own ? labels : [] });
  }

  get hasWords(): boolean {
    return this.#dictionary.size + this.#corrections.size > 0;
  }

  /** Whether there is enough here to do without a language. */
  get isEnough(): boolean {
    return this.hasWords || this.letters !== undefined;
  }

  isListed(word: string): boolean {
    return this.#corrections.has(word) || this.#dictionary.has(word);
  }

  /** A word's entry, as written if there is one, in the phone set. */
  get(word: string): Variant[] | undefined {
    if (!this.hasWords) return undefined;
    const isExact = this.#dictionary.hasExactly(word);
    const spellings = this.#isTurkic && !isExact ? [foldTurkic(word), word] : [word, foldTurkic(word)];
    for (const spelling of spellings) {
      const corrected = this.#isAnothers(spelling) ? undefined : this.#corrections.get(spelling);
      if (corrected) return corrected.flatMap((variant) => this.#typed(variant));
      const listed = this.#dictionary.get(spelling);
      const writing = { notation: this.#dictionary.notation, unspaced: false };
      if (listed) return listed.flatMap((variant) => this.inPhoneSet(variant, notationAmong(variant.phones, writing)));
    }
    return undefined;
  }

  /** Phones that a person has typed, in whatever notation, in the phone set. */
  typed(phones: string): Variant[] {
    const variants = parseCorrections(withCorrection('', 'word', phones)).get('word') ?? [];
    return variants.flatMap((variant) => this.#typed(variant));
  }

  /** What is written in the phone set already stays as it stands. */
  inPhoneSet(variant: Variant, notation: Notation): Variant[] {
    const { phones, stressed = phones, probability } = variant;
    const { phoneSet } = this;
    if (variant.ipa?.includes('')) return [variant];
    if (notation === phoneSet.notation)
      return [
        { phones: phoneSet.marksStress ? stressed : phones, probability, ...(variant.ipa && { ipa: variant.ipa }) },
      ];
    const ipa = variant.ipa ?? stressed.map((label) => toStressedIpa(label, notation));
    // ARPAbet must say which vowel has the stress. Where the user has not, it is taken to be the first full one.
    const isUnmarked = phoneSet.notation === 'arpabet' && !ipa.some(stressOf);
    const first = isUnmarked ? ipa.findIndex((phone) => isSyllabic(phone) && !/^[əɚɐ]$|\u0329/.test(phone)) : -1;
    return phoneSet.spell([{ phones: ipa.map((phone, i) => (i === first ? `ˈ${phone}` : phone)), probability }]);
  }

  #typed(variant: Variant): Variant[] {
    const { notation } = this.phoneSet;
    const own = notationOf(variant.phones);
    const isLowerCase = variant.phones.every((phone) => /^[a-z:]+$/.test(phone));
    const isLetters = variant.phones.every((phone) => /^[B-DF-HJ-NP-TV-Z]$/.test(phone));
    // Plain letters fit more than one notation.
    const fits =
      notation === 'arpabet' ? isLetters : isLowerCase || (notation === 'xsampa' && own === 'arpabet' && isLetters);
    return this.inPhoneSet(variant, fits ? notation : own);
  }

  /** Whether the correction is of another word, which the dictionary tells from this one by letter case. */
  #isAnothers(word: string): boolean {
    if (this.#corrections.hasExactly(word) || !this.#dictionary.hasExactly(word)) return false;
    const [folded, tidy] = [foldWord(word), tidyWord(word)];
    return [folded, folded.charAt(0).toUpperCase() + folded.slice(1), folded.toUpperCase()].some(
      (other) => other !== tidy && this.#corrections.hasExactly(other) && this.#dictionary.hasExactly(other),
    );
  }
}
