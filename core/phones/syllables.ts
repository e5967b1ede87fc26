// Syllables by maximal onset: each takes the longest run of consonants before its nucleus that may begin a syllable.
import { closes } from '../annotation/closures.ts';
import { isSyllabic, type Manner, soundsOf } from './articulation.ts';

export interface SyllablePlace {
  /** From 0, within the word. */
  syllable: number;
  part: 'onset' | 'nucleus' | 'coda';
}

/** The clusters that begin a syllable, with any kind of r written r. Loans such as "tsunami" do not count. */
const CLUSTERS: Partial<Record<string, string>> = {
  en: `pl pr pj bl br bj tr tw dr dw kl kr kw kj ɡl ɡr ɡw fl fr fj vj θr θw ʃr mj hj hw sl sw sm sn sp st sk sf
    spl spr spj str skl skr skw skj`,
  de: 'pl pr bl br tr dr kl kr kn kv ɡl ɡr ɡn fl fr ʃl ʃr ʃm ʃn ʃv ʃp ʃt pf pfl pfr ts tsv tʃ ʃpl ʃpr ʃtr',
  es: 'pl pr bl br βl βr tr dr ðr kl kr ɡl ɡr ɣl ɣr fl fr tʃ',
  fr: 'pl pr bl br tr dr kl kr ɡl ɡr fl fr vr',
};
/** In these a glide after a consonant is part of the onset, whatever the consonant. */
const GLIDES_JOIN = ['es', 'fr'];
const NEVER_BEGINS: Partial<Record<string, string>> = { en: 'ŋ', de: 'ŋ' };
const OBSTRUENTS: Manner[] = ['stop', 'fricative'];
const LIQUIDS: Manner[] = ['approximant', 'lateral', 'tap', 'trill'];

const plainOf = (ipa: string): string =>
  ipa
    .normalize('NFD')
    .replace(/[\p{M}\p{Lm}]/gu, '')
    .replace(/[ɹɻʁʀɾ]/g, 'r')
    .replaceAll('g', 'ɡ')
    .replaceAll('ɫ', 'l');

/** A closure is no sound apart from its release, nor is aspiration. */
function soundsAmong(phones: readonly string[]): string[] {
  return phones.flatMap((phone, i) => (closes(phone, phones[i + 1] ?? '') ? [] : plainOf(phone) || []));
}

const isNucleus = (phones: readonly string[], i: number): boolean => isSyllabic(phones[i]);

/**
 * A test of whether consonants may begin a syllable. In a language that is not listed, those may that begin some of its
 * `words`, and an obstruent with a liquid or a glide.
 */
export function onsetTest(
  family: string,
  words: readonly (readonly string[])[],
): (consonants: readonly string[]) => boolean {
  const listed = CLUSTERS[family]?.split(/\s+/);
  const initial = (word: readonly string[]): string =>
    soundsAmong(
      word.slice(
        0,
        Math.max(
          0,
          word.findIndex((_, i) => isNucleus(word, i)),
        ),
      ),
    ).join('');
  const clusters = new Set(listed ?? words.map(initial));
  return (consonants) => {
    const sounds = soundsAmong(consonants);
    if (GLIDES_JOIN.includes(family) && /^[jwɥ]$/.test(sounds.at(-1) ?? '')) sounds.pop();
    if (sounds.length <= 1) return sounds.length === 0 || sounds[0] !== NEVER_BEGINS[family];
    if (clusters.has(sounds.join(''))) return true;
    const [first, second] = sounds.map((sound) => soundsOf(sound)[0]?.manner);
    const isDentalLateral = /^[td]l$/.test(sounds.join(''));
    return !listed && sounds.length === 2 && OBSTRUENTS.includes(first) && LIQUIDS.includes(second) && !isDentalLateral;
  };
}

/** The place of each phone of a word, which are in the IPA. A word with no nucleus has no syllables. */
export function syllabify(
  phones: readonly string[],
  isOnset: (consonants: readonly string[]) => boolean,
): SyllablePlace[] {
  const nuclei = [...phones.keys()].filter((i) => isNucleus(phones, i));
  const starts = nuclei.map((nucleus, n) => {
    if (n === 0) return 0;
    let start = nuclei[n - 1] + 1;
    const partsAStop = (): boolean => closes(phones[start - 1], phones[start]) || plainOf(phones[start]) === '';
    while (start < nucleus && (partsAStop() || !isOnset(phones.slice(start, nucleus)))) start++;
    return start;
  });
  if (nuclei.length === 0) return [];
  return phones.map((_, i) => {
    const syllable = starts.findLastIndex((start) => start <= i);
    return { syllable, part: i < nuclei[syllable] ? 'onset' : i === nuclei[syllable] ? 'nucleus' : 'coda' };
  });
}
