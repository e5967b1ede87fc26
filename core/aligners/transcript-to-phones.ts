import { soundsOf } from '../phones/articulation.ts';
import type { Entry, Lexicon, Source } from '../phones/lexicon.ts';
import { isNoise, isPause, type Notation, notationOf, toIpa } from '../phones/notation.ts';
import { phoneLabels } from '../phones/phonetic-text.ts';
import { withoutStress } from '../phones/variant.ts';
import { asOneWord } from './matched-words.ts';
import { ANY_SOUND, type ScriptPhone, type ScriptWord } from './script.ts';

export interface Scripted {
  script: ScriptWord[];
  /** Words whose pronunciation was guessed from their spelling. */
  guessed: string[];
  /** Words or phones that are aligned as any sound, since nothing is known of theirs. */
  unknown: string[];
  /** Why, in sentences, where there is more to say than that they are not listed. */
  causes: string[];
}

/** A word that quick speech has blended into its neighbours still gets enough time to be seen, played and moved. */
const LEAST_WORD_SECONDS = 0.025;

export function scriptPhone(label: string, notation: Notation, sound: string = toIpa(label, notation)): ScriptPhone {
  if (isPause(label)) return { label, ipa: '' };
  const ipa = withoutStress(sound).normalize('NFC');
  return { label, ipa: isNoise(label) || soundsOf(ipa).length === 0 ? ANY_SOUND : ipa };
}

/** A script in which each label is a word of one phone. */
export function scriptOfPhones(labels: readonly string[], notation: Notation = notationOf(labels)): Scripted {
  const words = new Map(
    Array.from(new Set(labels), (text) => [
      text,
      { text, pronunciations: [{ phones: [scriptPhone(text, notation)], cost: 0 }] },
    ]),
  );
  const unknown = [...words.values()].filter(
    ({ text, pronunciations }) => pronunciations[0].phones[0].ipa === ANY_SOUND && !isNoise(text),
  );
  return {
    script: labels.map((label) => words.get(label) as ScriptWord),
    guessed: [],
    unknown: unknown.map(({ text }) => text),
    causes: [],
  };
}

function scriptWord(text: string, { variants, notation }: Entry): ScriptWord {
  const pronunciations = variants.map(({ phones, probability, ipa }) => ({
    phones: phones.map((label, i) => scriptPhone(label, notation, ipa?.[i])),
    cost: -Math.log(probability),
  }));
  return { text, pronunciations, leastSeconds: LEAST_WORD_SECONDS };
}

/** The script of a transcript: of words, or with no lexicon, of phones apart by white space. */
export async function scriptOf(text: string, lexicon?: Lexicon): Promise<Scripted> {
  if (!lexicon) return scriptOfPhones(phoneLabels(text));
  const read = await lexicon.read(text);
  const words = new Map<Entry, ScriptWord>();
  for (const { word, entry } of read) if (!words.has(entry)) words.set(entry, scriptWord(word.text, entry));
  const from = (wanted: Source): string[] => [
    ...new Set([...words].filter(([{ source }]) => source === wanted).map(([, word]) => word.text)),
  ];
  return {
    script: read.map(({ word: { afterPunctuation }, entry }) => ({
      ...(words.get(entry) as ScriptWord),
      afterPunctuation,
    })),
    guessed: from('espeak'),
    unknown: from('unknown'),
    causes: [...new Set([...words.keys()].flatMap(({ cause }) => cause ?? []))],
  };
}

/** A word of a tier, with the phones that it is held to, if it is not to be looked up. */
export interface HeldWord {
  text: string;
  phones?: string[];
}

/** The script of words that are in a tier already: one for each label, whatever that holds. */
export async function scriptOfLabels(words: readonly HeldWord[], lexicon?: Lexicon): Promise<Scripted> {
  const whole = await scriptOf(words.map(({ text }) => text).join(' '), lexicon);
  const isOneToOne =
    whole.script.length === words.length && whole.script.every(({ text }, i) => text === words[i].text);
  const notation = notationOf(words.flatMap(({ phones = [] }) => phones));
  const script: ScriptWord[] = [];
  for (const [i, { text, phones }] of words.entries()) {
    const word = isOneToOne ? whole.script[i] : asOneWord(text, (await scriptOf(text, lexicon)).script);
    const listed = word.pronunciations.filter((one) => one.phones.map(({ label }) => label).join() === phones?.join());
    const held =
      listed.length > 0 ? listed : phones && [{ phones: phones.map((one) => scriptPhone(one, notation)), cost: 0 }];
    script.push({ ...word, pronunciations: held ?? word.pronunciations });
  }
  return { ...whole, script };
}
