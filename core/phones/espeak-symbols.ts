// eSpeak's output as the IPA that phoneticians use. Many voices leak their own ASCII names for sounds.
import { hasVowel, isSyllabic, soundsOf } from './articulation.ts';
import { stressOf, withoutStress } from './variant.ts';

/** Pairs `from:to`, with `_` between the phones of `to`. */
function table(pairs: string): Map<string, string> {
  return new Map(pairs.split(/\s+/).map((pair) => pair.split(':') as [string, string]));
}

/** Whole phonemes, by language. */
const PHONEMES: Record<string, Map<string, string>> = {
  cmn: table(`i.:ɻ̩ i̪:ɹ̩ o-:ɤ onɡ:ʊ_ŋ ər:ɚ χ:x`),
  hak: table('i.:ɨ'),
  // Jyutping.
  yue: table(`b:p p:pʰ d:t t:tʰ ɡ:k k:kʰ z:ts c:tsʰ nɡ:ŋ̩ aa:aː aai:aːi aau:aːu aanɡ:aː_ŋ a:ɐ ai:ɐi au:ɐu anɡ:ɐ_ŋ e:ɛː
    enɡ:ɛː_ŋ eo:ɵ eoi:ɵy i:iː inɡ:ɪ_ŋ o:ɔː oi:ɔːi onɡ:ɔː_ŋ oe:œː oenɡ:œː_ŋ u:uː unɡ:ʊ_ŋ yu:yː`),
  de: table('ɜ:ɐ ɑː:aː ɑ:a ɔø:ɔʏ r:ʁ ts:t_s pf:p_f'),
  // As CMUdict has them.
  'en-us': table(`uː:u iː:i ɑː:ɑ ɔː:ɔ oː:ɔ o:ɔ ɜː:ɝ ɜ:ɚ ɐ:ə ᵻ:ɪ ɾ:t ʔ:t n̩:ə_n l̩:ə_l iə:i_ə aɪɚ:aɪ_ɚ aɪə:aɪ_ə r:ɹ x:k a:æ
    e:ɛ ææ:æ ɬ:l`),
  ga: table('c:tʲ'),
  ja: table('ä:a ää:aː e̞:e o̞:o ɯᵝ:ɯ'),
  ko: table('q:k q-:k͈ k-:k͈ p-:p͈ t-:t͈ s-:s͈ d-:t͈ tʃ:tɕ'),
  ky: table('l-:ɫ'),
  om: table('Φ:pʼ'),
  ru: table('y:ɨ ɪ^:ʲ ja:j_a ju:j_u'),
  sv: table('sx:ɧ'),
  uz: table('y:ɪ'),
  vi: table('cr:ʈ'),
};

/** Parts of phonemes, in any language. Most are Kirshenbaum's ASCII. */
const SYMBOLS =
  table(`ts.:ʈʂ s.:ʂ z.:ʐ r.:ɽ t.:ʈ d.:ɖ n.:ɳ l.:ɭ a.:ɑ i.:ɪ u.:ʊ n^:ɲ l^:ʎ k^:c u":ʉ i":ɨ ʰχ:_h [:\u032a #:\u0325 \`:ʼ ?:ʔ @:ə &:æ
  A:ɑ B:β C:ç D:ð E:ɛ I:ɪ K:ɬ L:ɫ N:ŋ O:ɔ Q:ɣ R:ʁ S:ʃ T:θ U:ʊ V:ʌ W:œ X:χ Y:ø Z:ʒ Φ:ɸ ʦ:ts ʣ:dz ʧ:tʃ ʤ:dʒ g:ɡ ε:ɛ`);
const SYMBOL = new RegExp([...SYMBOLS.keys()].map((symbol) => symbol.replace(/[.^[?]/g, '\\$&')).join('|'), 'g');
/** A digit that is a whole vowel, as in X-SAMPA, and no tone. */
const DIGIT_VOWELS = table('0:ɒ 2:ø 3:ɜ 6:ɐ 8:ɵ 9:œ');
const TONAL = /^(cmn|yue|hak|vi|shn|th|my|chr)/;
/** The Mandarin voice cannot read its own -iong, and spells it in English with the number of its tone. */
const IONG = /\(en\)_(dʒ_ɪ_|k_ɪ_|k_ʃ)_ə_ŋ_[^\s(]*/g;
const IONG_ONSETS = table('dʒ_ɪ_:tɕ k_ɪ_:tɕh k_ʃ:ɕ');

/** Runs of phonemes that a voice writes otherwise than they sound. */
const RUNS: Record<string, [RegExp, string][]> = {
  // The ejective affricate. A true t and s have a vowel between them.
  am: [[/t_s_/g, 'tsʼ_']],
  fr: [[/y_(?=[ˈˌ]?i)/g, 'ɥ_']],
  ky: [[/oe/g, 'ø']],
  // ú and ó.
  fo: [
    [/[ˈˌ]?ɜ_([ˈˌ]?)œː/g, '$1ʉuː'],
    [/[ˈˌ]?ɔ_([ˈˌ]?)œː/g, '$1ɔuː'],
  ],
};

export interface Reading {
  /** The phones of each word, with stress on its vowel. */
  words: string[][];
  /** Whether some of it was read by the rules of English. */
  hasEnglish: boolean;
  /** Symbols that stand for no known sound. */
  strange: string[];
}

function phonesOfPhoneme(phoneme: string, language: string): string[] {
  const own = PHONEMES[language] ?? (language.startsWith('en') ? undefined : PHONEMES[language.split('-')[0]]);
  // Tone 3 comes out as a vowel letter.
  const toneless = withoutStress(phoneme).replace(TONAL.test(language) ? /[\dɜ]+$/ : /(?<=\D)\d+$/, '');
  const ipa = (own?.get(toneless) ?? toneless)
    .replace(/^\d/, (digit) => DIGIT_VOWELS.get(digit) ?? '')
    .replace(SYMBOL, (symbol) => SYMBOLS.get(symbol) ?? symbol)
    .replace(/[-+;!|]/g, '')
    .replace(/:|ː+/g, 'ː')
    .replace(/(?<=[ptksɕʂ])h$/, 'ʰ')
    .replace(/^(.+?)\1(?=\p{Lm}?$)/u, '$1ː')
    .replace(/ʲ+/g, 'ʲ');
  // Some voices have one phoneme for a vowel and the consonant after it, or the other way round.
  const phones = ipa
    .split(/_|(?<=[aeiouɑɔɛɪʊəʌ]ː?)(?=[ɹl]$)|(?<=ʰ)(?=ə)|(?<=^ʔ)(?=\p{Ll})/u)
    .filter(Boolean)
    .map((phone) => own?.get(language === 'en-us' ? phone : '') ?? phone);
  const peak = phones.findIndex(isSyllabic);
  return phones.map((phone, i) => (i === peak ? stressOf(phoneme) + phone : phone));
}

/** Joins what eSpeak writes apart: prenasalisation to the next phone, other modifiers to the one before. */
function withModifiersJoined(parts: readonly string[], language: string): string[] {
  const phones: string[] = [];
  for (const [i, part] of parts.entries()) {
    const before = phones.at(-1) ?? '';
    const isAspiration = part === 'h' && ((language === 'ko' && /^t/.test(before)) || before === 'ɽ');
    if (/^[ᵐⁿᵑ]$/.test(before)) phones[phones.length - 1] += part;
    else if (isAspiration) phones[phones.length - 1] += before === 'ɽ' ? 'ʱ' : 'ʰ';
    else if ((part === 'ɹ' && before === part) || (part === 'ʔ' && before.endsWith('ʼ'))) continue;
    else if (part === 'ʲ' && (before === '' || hasVowel(before))) phones.push('j');
    else if (/^[ʲʷʰʼː\p{M}]+$/u.test(part) && before !== '')
      phones[phones.length - 1] += before.endsWith(part) ? '' : part;
    // A stop at the end of a Cantonese syllable is not released.
    else if (language === 'yue' && i > 0 && !hasVowel(parts[i + 1] ?? '') && parts[i + 1] !== 'w')
      phones.push(part.replace('ʰ', ''));
    else phones.push(part);
  }
  return phones;
}

const known = new Map<string, string[]>();

function isStrange(phone: string): boolean {
  const letters = [...phone.normalize('NFD').replace(/[\p{M}\p{Lm}˞]/gu, '')];
  return soundsOf(phone).length === 0 || letters.some((letter) => soundsOf(letter).length === 0);
}

/** Reads the output of the voice of a language. Tones are left out. */
export function readingOf(output: string, language: string): Reading {
  const mended = language.startsWith('cmn')
    ? output.replace(IONG, (_, onset) => `${IONG_ONSETS.get(onset)}_j_ˈonɡ_`)
    : (RUNS[language.split('-')[0]] ?? []).reduce((text, [run, sound]) => text.replace(run, sound), output);
  let voice = language;
  const phonesOf = (phoneme: string): string[] => {
    const named = /^\((.+)\)$/.exec(phoneme)?.[1];
    if (named) voice = language.startsWith(named.split('-')[0]) ? language : named;
    if (named || phoneme === '') return [];
    // A word of another language has that language's symbols, but is said with the accent of this one.
    const by = language === 'de' ? language : voice;
    const phones = known.get(`${by} ${phoneme}`) ?? phonesOfPhoneme(phoneme, by);
    known.set(`${by} ${phoneme}`, phones);
    return phones;
  };
  const words = mended
    .split(/\s+/)
    .map((word) => withModifiersJoined(word.split(/_|(?<=\))|(?=\()/).flatMap(phonesOf), language))
    .filter((phones) => phones.length > 0);
  return { words, hasEnglish: mended.includes('(en)'), strange: [...new Set(words.flat())].filter(isStrange) };
}
