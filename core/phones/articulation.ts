export type Manner = 'vowel' | 'approximant' | 'lateral' | 'tap' | 'trill' | 'nasal' | 'fricative' | 'stop';

/** The articulatory features of one steady sound. A diphthong or an affricate is two sounds. */
export interface Sound {
  manner: Manner;
  /** An index into `PLACES`; for a vowel, its place on that scale from palatal (front) to velar (back). */
  place: number;
  /** From 0, close, to 1, open. Consonants are close. */
  openness: number;
  voiced: boolean;
  rounded: boolean;
  nasalised: boolean;
  rhotic: boolean;
  aspirated: boolean;
  long: boolean;
  syllabic: boolean;
}

export const PLACES = [
  'bilabial',
  'labiodental',
  'dental',
  'alveolar',
  'postalveolar',
  'retroflex',
  'palatal',
  'velar',
  'uvular',
  'pharyngeal',
  'glottal',
] as const;

/** The IPA chart: a cell for each of `PLACES`. */
const CONSONANTS: readonly [Manner, voiced: boolean, cells: string][] = [
  ['stop', false, 'pʘ ȹ ǀ tǁǃ ǂȶ ʈ c k q ʡ ʔ'],
  ['stop', true, 'bɓ ȸ - dɗ ȡ ɖᶑ ɟʄ ɡgɠ ɢʛ - -'],
  ['nasal', true, 'm ɱ - n ȵ ɳ ɲ ŋ ɴ - -'],
  ['trill', true, 'ʙ - - r - - - - ʀ - -'],
  ['tap', true, '- ⱱ - ɾɺ - ɽ - - - - -'],
  ['fricative', false, 'ɸʍ f θ s ʃɕɬ ʂɧ ç x χ ħʜ h'],
  ['fricative', true, 'β v ð z ʒʑɮ ʐ ʝ ɣ ʁ ʕʢ ɦ'],
  ['approximant', true, '- ʋ - - ɹ ɻ jɥ ɰw - - -'],
  ['lateral', true, '- - - lɫ - ɭ ʎ ʟ - - -'],
];

/** Unrounded vowels, rounded vowels, backness and openness from 0 to 1. */
const VOWELS: readonly [string, string, number, number][] = [
  ['i', 'y', 0, 0],
  ['ɨᵻɿʅ', 'ʉᵿ', 0.45, 0.1],
  ['ɯ', 'u', 1, 0],
  ['ɪɩı', 'ʏ', 0.2, 0.2],
  ['', 'ʊɷ', 0.8, 0.2],
  ['e', 'ø', 0, 0.33],
  ['ɘ', 'ɵ', 0.5, 0.33],
  ['ɤ', 'o', 1, 0.33],
  ['əɚǝ', '', 0.5, 0.5],
  ['ɛε', 'œ', 0.1, 0.62],
  ['ɜɝ', 'ɞ', 0.5, 0.6],
  ['ʌ', '', 0.75, 0.7],
  ['', 'ɔ', 1, 0.67],
  ['æ', '', 0.1, 0.85],
  ['ɐ', '', 0.5, 0.8],
  ['a', 'ɶ', 0.45, 1],
  ['ɑα', 'ɒ', 0.9, 1],
];

function chart(): Map<string, Sound> {
  const sounds = new Map<string, Sound>();
  const enter = (symbol: string, manner: Manner, place: number, features: Partial<Sound>): void => {
    sounds.set(symbol, {
      manner,
      place,
      openness: 0,
      voiced: true,
      rounded: 'wɥʍ'.includes(symbol),
      nasalised: false,
      rhotic: 'ɚɝɹɻ'.includes(symbol),
      aspirated: false,
      long: false,
      syllabic: manner === 'vowel',
      ...features,
    });
  };
  for (const [manner, voiced, cells] of CONSONANTS) {
    for (const [place, cell] of cells.split(' ').entries()) {
      for (const symbol of cell.replace('-', '')) enter(symbol, manner, place, { voiced });
    }
  }
  for (const [unrounded, rounded, backness, openness] of VOWELS) {
    for (const symbol of unrounded + rounded) {
      enter(symbol, 'vowel', PLACES.indexOf('palatal') + backness, { openness, rounded: rounded.includes(symbol) });
    }
  }
  return sounds;
}

const CHART = chart();
const LIGATURES: Record<string, string> = { ʦ: 'ts', ʣ: 'dz', ʧ: 'tʃ', ʤ: 'dʒ', ʨ: 'tɕ', ʥ: 'dʑ', ł: 'ɫ', ƛ: 'tɬ' };

/** The diacritics that change what a sound is like. Others, such as tone and stress, are passed over. */
const DIACRITICS: Record<string, Partial<Sound>> = {
  '\u0325': { voiced: false },
  '\u030a': { voiced: false },
  '\u032c': { voiced: true },
  '\u0303': { nasalised: true },
  '\u0329': { syllabic: true },
  '\u030d': { syllabic: true },
  '\u032f': { syllabic: false },
  '˞': { rhotic: true },
  ʰ: { aspirated: true },
  ʱ: { aspirated: true },
  ʼ: { aspirated: true },
  ʷ: { rounded: true },
  ː: { long: true },
  ':': { long: true },
};

/** The sounds of an IPA label, in order; none if it holds no IPA letter. */
export function soundsOf(ipa: string): Sound[] {
  const sounds: Sound[] = [];
  const symbols = ipa
    .normalize('NFD')
    .replaceAll('c\u0327', 'ç')
    .replace(/[ʦʣʧʤʨʥłƛ]/g, (ligature) => LIGATURES[ligature]);
  for (const symbol of symbols) {
    const sound = CHART.get(symbol);
    const last = sounds.at(-1);
    if (sound) sounds.push({ ...sound });
    else if (last) Object.assign(last, DIACRITICS[symbol]);
  }
  // Narrow transcriptions give aspiration an interval of its own.
  return sounds.length === 0 && /[ʰʱ]/.test(ipa) ? soundsOf('h') : sounds;
}

export function hasVowel(ipa: string): boolean {
  return soundsOf(ipa).some(({ manner }) => manner === 'vowel');
}

/** Whether an IPA label is the peak of a syllable, and so can bear stress and tone. */
export function isSyllabic(ipa: string): boolean {
  return soundsOf(ipa).some(({ syllabic }) => syllabic);
}
