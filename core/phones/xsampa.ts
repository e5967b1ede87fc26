/** The symbols of X-SAMPA (Wells) that differ from the IPA, each followed by its IPA. */
const PAIRS: readonly string[] = [
  // Consonants
  'b_< ɓ d_< ɗ g_< ɠ J\\_< ʄ G\\_< ʛ d` ɖ g ɡ h\\ ɦ j\\ ʝ l` ɭ l\\ ɺ n` ɳ p\\ ɸ r` ɽ r\\ ɹ r\\` ɻ s` ʂ s\\ ɕ t` ʈ v\\ ʋ',
  'x\\ ɧ z` ʐ z\\ ʑ B β B\\ ʙ C ç D ð F ɱ G ɣ G\\ ɢ H ɥ H\\ ʜ J ɲ J\\ ɟ K ɬ K\\ ɮ L ʎ L\\ ʟ M\\ ɰ N ŋ N\\ ɴ P ʋ R ʁ',
  'R\\ ʀ S ʃ T θ W ʍ X χ X\\ ħ Z ʒ 4 ɾ 5 ɫ ? ʔ ?\\ ʕ <\\ ʢ >\\ ʡ O\\ ʘ |\\ ǀ |\\|\\ ǁ !\\ ǃ =\\ ǂ',
  // Vowels
  'A ɑ E ɛ I ɪ I\\ ᵻ M ɯ O ɔ Q ɒ U ʊ U\\ ᵿ V ʌ Y ʏ @ ə @\\ ɘ @` ɚ { æ } ʉ 1 ɨ 2 ø 3 ɜ 3\\ ɞ 3` ɝ 6 ɐ 7 ɤ 8 ɵ 9 œ & ɶ',
  // Stress, length, linking and intonation
  '" ˈ % ˌ : ː :\\ ˑ -\\ ‿ || ‖ ^ ꜛ ! ꜜ <R> ↗ <F> ↘',
  // Diacritics
  "' ʲ _j ʲ _h ʰ _w ʷ _G ˠ _?\\ ˤ _n ⁿ _l ˡ _> ʼ ` ˞ ~ \u0303 _~ \u0303 = \u0329 _= \u0329 _0 \u0325 _v \u032c",
  '_" \u0308 _+ \u031f _- \u0320 _^ \u032f _} \u031a _A \u0318 _q \u0319 _a \u033a _m \u033b _d \u032a _N \u033c',
  '_c \u031c _O \u0339 _e \u0334 _k \u0330 _t \u0324 _o \u031e _r \u031d _x \u033d _X \u0306 _ \u0361',
  // Tones
  '_T \u030b _H \u0301 _M \u0304 _L \u0300 _B \u030f _R \u030c _/ \u030c _F \u0302 _\\ \u0302',
  '_H_T \u1dc4 _B_L \u1dc5 _R_F \u1dc8',
]
  .join(' ')
  .split(' ');

const IPA_OF = new Map(PAIRS.flatMap((symbol, i) => (i % 2 === 0 ? [[symbol, PAIRS[i + 1]] as const] : [])));

const SYMBOL = new RegExp(
  [...IPA_OF.keys()]
    .sort((a, b) => b.length - a.length)
    .map((symbol) => symbol.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
    .join('|'),
  'g',
);

/** Converts the longest X-SAMPA symbol at each place. Anything else, IPA included, is kept. */
export function xsampaToIpa(text: string): string {
  return text.replace(SYMBOL, (symbol) => IPA_OF.get(symbol) ?? symbol);
}

/** The first of the symbols that stand for the same. A tie is written as nothing. */
const XSAMPA_OF = new Map([...[...IPA_OF].reverse().map(([symbol, ipa]) => [ipa, symbol] as const), ['\u0361', '']]);

export function ipaToXsampa(ipa: string): string {
  const symbols = ipa.normalize('NFD').replaceAll('c\u0327', 'ç');
  return Array.from(symbols, (symbol) => XSAMPA_OF.get(symbol) ?? symbol).join('');
}
