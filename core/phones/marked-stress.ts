// Stress as it is marked in Cyrillic text: by an accent on the vowel. eSpeak misreads the accent, so it reads the word without.
import { hasVowel } from './articulation.ts';
import { withoutStress } from './variant.ts';

const VOWEL_LETTERS = 'аеёиоуыэюяіїєъ';
const ACCENT = new RegExp(`(?<=[${VOWEL_LETTERS}]\u0308?)[\u0301\u0300]`, 'giu');
/** What a Russian vowel letter sounds like under stress. */
const FULL: Record<string, string> = { а: 'ɑ', я: 'ɑ', о: 'o', ё: 'ɵ', е: 'e', э: 'ɛ', и: 'i' };

export function withoutAccents(word: string): string {
  return /[\u0300\u0301ѐѝ]/i.test(word) ? word.normalize('NFD').replace(ACCENT, '').normalize('NFC') : word;
}

/** The phones of the word without its accent, with the stress on the vowel that bears it. Russian vowels change with that. */
export function withMarkedStress(phones: readonly string[], word: string, language: string): string[] {
  const accent = word.normalize('NFD').search(ACCENT);
  const vowelsIn = (text: string): string[] =>
    [...withoutAccents(text).normalize('NFC').toLowerCase()].filter(
      (letter) => VOWEL_LETTERS.includes(letter) && (letter !== 'ъ' || language === 'bg'),
    );
  const letters = vowelsIn(word);
  const vowels = [...phones.keys()].filter((i) => hasVowel(phones[i]));
  const marked = vowelsIn(word.normalize('NFD').slice(0, accent)).length - 1;
  if (accent < 0 || letters.length !== vowels.length || phones[vowels[marked]].startsWith('ˈ')) return [...phones];
  return phones.map((phone, i) => {
    const [bare, letter] = [withoutStress(phone), letters[vowels.indexOf(i)]];
    if (i === vowels[marked]) return `ˈ${(language === 'ru' && FULL[letter]) || bare}`;
    if (language !== 'ru' || bare === phone) return bare;
    return 'ао'.includes(letter) ? 'ʌ' : 'еяэ'.includes(letter) ? 'ɪ' : bare;
  });
}
