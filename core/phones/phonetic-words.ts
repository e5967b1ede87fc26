import { xsampaToIpa } from './xsampa.ts';

/** The language code for text whose words are written in the IPA or X-SAMPA, each with no spaces in it. */
export const PHONETIC = 'ipa';

/** Stress, syllables, morphemes and the brackets around a transcription, none of which is a sound. */
const SILENT = /[ˈˌ.‿|‖/[\],;=-]/gu;
/** A letter with all that modifies it, and with the next if a tie bar joins them. Prenasalisation goes with what follows. */
const PHONE =
  /(?:[ᵐⁿᵑᶮ](?=\p{L})|^\p{Lm}+)?[\p{Ll}\p{Lu}\p{Lo}](?:[\u0361\u035c]\p{L}|(?![ᵐⁿᵑᶮ]\p{L})[^\p{Ll}\p{Lu}\p{Lo}])*/gu;

/** The phones of a word, in the IPA. One that is all ASCII is read as X-SAMPA. */
export function phonesOfWord(word: string): string[] {
  const ipa = /^[ -~]*$/.test(word) ? xsampaToIpa(word) : word;
  return ipa.normalize('NFC').replace(SILENT, '').match(PHONE) ?? [];
}
