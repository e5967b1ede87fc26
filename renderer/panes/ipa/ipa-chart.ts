/** Rows of symbols separated by spaces. Consonants run from the lips back, vowels from front to back. */
export const IPA_CHART: [string, [string, string][]][] = [
  [
    'Consonants',
    [
      ['plosive', 'p b t d ʈ ɖ c ɟ k ɡ q ɢ ʡ ʔ'],
      ['nasal', 'm ɱ n ɳ ɲ ŋ ɴ'],
      ['trill, tap', 'ʙ r ʀ ⱱ ɾ ɽ ɺ'],
      ['fricative', 'ɸ β f v θ ð s z ʃ ʒ ʂ ʐ ɕ ʑ ç ʝ x ɣ χ ʁ ħ ʕ ʜ ʢ h ɦ ɧ'],
      ['lateral', 'ɬ ɮ l ɫ ɭ ʎ ʟ'],
      ['approximant', 'ʋ ɹ ɻ j ɥ ɰ w ʍ'],
      ['click, implosive', 'ʘ ǀ ǃ ǂ ǁ ɓ ɗ ʄ ɠ ʛ'],
    ],
  ],
  [
    'Vowels',
    [
      ['close', 'i y ɨ ʉ ɯ u ɪ ʏ ʊ'],
      ['close-mid', 'e ø ɘ ɵ ɤ o ə ɚ'],
      ['open-mid', 'ɛ œ ɜ ɞ ʌ ɔ ɝ'],
      ['open', 'æ ɐ a ɶ ɑ ɒ'],
    ],
  ],
  [
    'Marks',
    [
      ['length, stress', 'ː ˑ \u0306 ˈ ˌ . \u0361'],
      ['secondary', 'ʰ ʱ ʷ ʲ ˠ ˤ ⁿ ˡ ʼ ˀ ˞'],
      [
        'diacritic',
        '\u0303 \u0325 \u030a \u032c \u0324 \u0330 \u0329 \u032f \u031a \u032a \u033a \u033b \u033c \u031f \u0320 \u0308 \u033d \u031d \u031e \u0318 \u0319 \u0339 \u031c \u0334',
      ],
      ['tone', '˥ ˦ ˧ ˨ ˩ \u030b \u0301 \u0304 \u0300 \u030f \u030c \u0302 ꜜ ꜛ'],
    ],
  ],
];
