import { isSyllabic, soundsOf } from '../phones/articulation.ts';
import { labelInLanguage } from '../phones/language-marks.ts';
import type { Entry, Lexicon, Source } from '../phones/lexicon.ts';
import { isNoise, isPause, type Notation, notationOf, toIpa } from '../phones/notation.ts';
import { phoneLabels } from '../phones/phonetic-text.ts';
import { withoutStress } from '../phones/variant.ts';
import { asOneWord } from './matched-words.ts';
import { ANY_SOUND, type PronouncedPhone, type PronouncedWord, withRequiredPhones } from './transcript.ts';

export interface PronouncedText {
  transcript: PronouncedWord[];
  /** Words whose pronunciation was guessed from their spelling. */
  guessed: string[];
  /** Words or phones that are aligned as any sound, since nothing is known of theirs. */
  unknown: string[];
  /** Why, in sentences, where there is more to say than that they are not listed. */
  causes: string[];
  /** The languages that marks name, and that there are no rules for. */
  lacking?: string[];
}

/** A word that quick speech has blended into its neighbours still gets enough time to be seen, played and moved. */
const LEAST_WORD_SECONDS = 0.025;
const WEAK_VOWEL = /^[əɚɐɪɨɯ]$/u;
const LONG_NUMBER = /\d(?:\D*\d){2}/;

export function pronouncedPhone(
  label: string,
  notation: Notation,
  sound: string = toIpa(label, notation),
): PronouncedPhone {
  if (isPause(label)) return { label, ipa: '' };
  const ipa = withoutStress(sound).normalize('NFC');
  return { label, ipa: isNoise(label) || soundsOf(ipa).length === 0 ? ANY_SOUND : ipa };
}

/** A transcript in which each label is a word of one phone. */
export function pronouncePhones(labels: readonly string[], notation: Notation = notationOf(labels)): PronouncedText {
  const words = new Map(
    Array.from(new Set(labels), (text) => [
      text,
      { text, pronunciations: [{ phones: [pronouncedPhone(text, notation)], cost: 0 }] },
    ]),
  );
  const unknown = [...words.values()].filter(
    ({ text, pronunciations }) => pronunciations[0].phones[0].ipa === ANY_SOUND && !isNoise(text),
  );
  return {
    transcript: labels.map((label) => words.get(label) as PronouncedWord),
    guessed: [],
    unknown: unknown.map(({ text }) => text),
    causes: [],
  };
}

/** A word may lose a consonant, or a weak vowel if it has another syllable. */
function mayBeLost({ ipa }: PronouncedPhone, all: readonly PronouncedPhone[]): boolean {
  return !isSyllabic(ipa) || (WEAK_VOWEL.test(ipa) && all.filter((other) => isSyllabic(other.ipa)).length > 1);
}

function markedPhones(phones: readonly PronouncedPhone[], { hesitation, reducible }: Entry): PronouncedPhone[] {
  return phones.map((phone) => {
    if (hesitation && isSyllabic(phone.ipa)) return { ...phone, hesitant: true };
    return reducible && mayBeLost(phone, phones) ? { ...phone, optional: true } : phone;
  });
}

function pronouncedWord(text: string, entry: Entry): PronouncedWord {
  const pronunciations = entry.variants.map(({ phones, probability, ipa }) => ({
    phones: markedPhones(
      phones.map((label, i) => pronouncedPhone(label, entry.notation, ipa?.[i])),
      entry,
    ),
    cost: -Math.log(probability),
  }));
  return {
    text,
    pronunciations,
    leastSeconds: LEAST_WORD_SECONDS,
    ...(LONG_NUMBER.test(text) && { holdsPauses: true }),
  };
}

/** The transcript of a transcript: of words, or with no lexicon, of phones apart by white space. */
export async function pronounceText(text: string, lexicon?: Lexicon): Promise<PronouncedText> {
  if (!lexicon) return pronouncePhones(phoneLabels(text));
  const read = await lexicon.read(text);
  const words = new Map<Entry, PronouncedWord>();
  for (const { word, entry } of read) if (!words.has(entry)) words.set(entry, pronouncedWord(word.text, entry));
  const from = (wanted: Source): string[] => [
    ...new Set(
      read.filter(({ entry }) => entry.source === wanted).map(({ word }) => labelInLanguage(word.text, word.language)),
    ),
  ];
  const lacking: string[] = [];
  for (const language of new Set(read.flatMap(({ word }) => word.language ?? [])))
    if (await lexicon.lacks(language)) lacking.push(language);
  return {
    transcript: read.map(({ word: { afterPunctuation }, entry }) => ({
      ...(words.get(entry) as PronouncedWord),
      afterPunctuation,
    })),
    lacking,
    guessed: from('espeak'),
    unknown: from('unknown'),
    causes: [...new Set([...words.keys()].flatMap(({ cause }) => cause ?? []))],
  };
}

/** A word of a tier, with the phones that it is held to, if it is not to be looked up. */
export interface HeldWord {
  text: string;
  phones?: string[];
  /** That of its utterance, where a mark gives it one. */
  language?: string;
}

/** The transcript of words that are in a tier already: one for each label, whatever that holds. */
export async function pronounceLabels(words: readonly HeldWord[], lexicon?: Lexicon): Promise<PronouncedText> {
  const marked = words.map(({ text, language }) => (lexicon ? labelInLanguage(text, language) : text));
  const whole = await pronounceText(marked.join(' '), lexicon);
  const isOneToOne =
    whole.transcript.length === words.length && whole.transcript.every(({ text }, i) => text === marked[i]);
  const notation = notationOf(words.flatMap(({ phones = [] }) => phones));
  const transcript: PronouncedWord[] = [];
  for (const [i, { text, phones }] of words.entries()) {
    const word = isOneToOne
      ? whole.transcript[i]
      : asOneWord(text, (await pronounceText(marked[i], lexicon)).transcript);
    const listed = word.pronunciations.filter((one) => one.phones.map(({ label }) => label).join() === phones?.join());
    const held =
      listed.length > 0 ? listed : phones && [{ phones: phones.map((one) => pronouncedPhone(one, notation)), cost: 0 }];
    transcript.push(held ? withRequiredPhones({ ...word, text, pronunciations: held }) : { ...word, text });
  }
  return { ...whole, transcript };
}
