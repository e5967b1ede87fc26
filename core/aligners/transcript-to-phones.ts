import { soundsOf } from '../phones/articulation.ts';
import type { Entry, Lexicon } from '../phones/lexicon.ts';
import { isNoise, isPause, type Notation, notationOf, toIpa } from '../phones/notation.ts';
import { ANY_SOUND, type ScriptPhone, type ScriptWord } from './script.ts';

export interface Scripted {
  script: ScriptWord[];
  /** Words whose pronunciation was guessed from their spelling. */
  guessed: string[];
  /** Words or phones that are aligned as any sound, since nothing is known of theirs. */
  unknown: string[];
}

/** A word that quick speech has blended into its neighbours still gets enough time to be seen, played and moved. */
const LEAST_WORD_SECONDS = 0.025;
const PUNCTUATION = /[\p{Terminal_Punctuation}\n\r…—–]/u;

export function scriptPhone(label: string, notation: Notation): ScriptPhone {
  if (isPause(label)) return { label, ipa: '' };
  const ipa = toIpa(label, notation).normalize('NFC');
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
  };
}

function scriptWord(text: string, { variants, notation }: Entry): ScriptWord {
  const pronunciations = variants.map(({ phones, probability }) => ({
    phones: phones.map((label) => scriptPhone(label, notation)),
    cost: -Math.log(probability),
  }));
  return { text, pronunciations, leastSeconds: LEAST_WORD_SECONDS };
}

/** The script of a transcript: of words, or with no lexicon, of phones apart by white space. */
export async function scriptOf(text: string, lexicon?: Lexicon): Promise<Scripted> {
  if (!lexicon) return scriptOfPhones(text.split(/\s+/).filter(Boolean));
  const scripted: Scripted = { script: [], guessed: [], unknown: [] };
  const words = new Map<string, ScriptWord>();
  let read = 0;
  for (const token of lexicon.wordsOf(text)) {
    if (!words.has(token.text)) {
      const entry = await lexicon.lookUp(token);
      words.set(token.text, scriptWord(token.text, entry));
      if (entry.source === 'espeak') scripted.guessed.push(token.text);
      if (entry.source === 'unknown') scripted.unknown.push(token.text);
    }
    const at = text.indexOf(token.text, read);
    const afterPunctuation = PUNCTUATION.test(text.slice(read, at));
    read = at + token.text.length;
    scripted.script.push({ ...(words.get(token.text) as ScriptWord), afterPunctuation });
  }
  return scripted;
}
