import { Espeak, type Language } from './espeak.ts';
import { PHONETIC } from './phonetic-words.ts';

/** eSpeak has a voice for these, but its rules lose most of their vowels. */
export const UNREADABLE = new Set(['my', 'shn', 'th']);

const NOTES: Record<string, string> = {
  ...Object.fromEntries([...UNREADABLE].map((code) => [code, 'needs a dictionary'])),
  ar: 'needs a dictionary, or vowel points, for many words',
  he: 'needs a dictionary, or vowel points',
  hak: 'needs a dictionary, unless it is romanised',
  'chr-us-qaaa-x-west': 'needs a dictionary, unless it is romanised',
};

/** Where the script that a voice reads is not the usual one of its language. */
const SCRIPTS: Record<string, string> = { grc: 'Grek', nog: 'Cyrl', chr: 'Latn', hak: 'Latn', hyw: 'Armn' };
const WRITING_SYSTEMS: Record<string, string[]> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Kore: ['Hang'],
  Jpan: ['Hira', 'Kana'],
};

/** Matches a letter of the script that the voice of this language reads. */
export function ownLetterOf(code: string): RegExp {
  const [base] = code.split('-');
  const usual = /^[a-z]{2,3}$/.test(base) && !code.includes('latn') ? new Intl.Locale(base).maximize().script : 'Latn';
  const script = SCRIPTS[base] ?? usual ?? 'Latn';
  return new RegExp((WRITING_SYSTEMS[script] ?? [script]).map((name) => `\\p{scx=${name}}`).join('|'), 'u');
}

/** The languages in which words can be typed, by name. */
export async function listLanguages(): Promise<Language[]> {
  const spoken = (await Espeak.load()).languages();
  return [
    ...spoken.map((language) => (NOTES[language.code] ? { ...language, note: NOTES[language.code] } : language)),
    { code: PHONETIC, name: 'Words in the IPA or X-SAMPA' },
  ];
}

/** Whether words of a language can be guessed from their spelling. */
export async function hasRules(language: string): Promise<boolean> {
  return (await Espeak.load()).voiceOf(language) !== undefined;
}
