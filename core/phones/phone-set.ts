import { isSyllabic, type Sound, soundsOf } from './articulation.ts';
import { soundDistance } from './distance.ts';
import { isNoise, isPause, type Notation, toIpa } from './notation.ts';
import { phonesOfWord } from './phonetic-words.ts';
import { distinct, stressOf, type Variant, withoutStress } from './variant.ts';
import { ipaToXsampa } from './xsampa.ts';

const CMUDICT_PHONES =
  'AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH UW V W Y Z ZH'.split(' ');
/** The usual ARPAbet for sounds that it has no symbol for, where the nearest in articulation would be another. */
const USUAL_ARPABET = 'ə:AH ɐ:AH ɚ:ER ɜ:ER ᵻ:IH ɨ:IH ɒ:AA əʊ:OW o:OW oː:AO e:EY r:R ɾ:R ʁ:R ʀ:R x:HH ç:HH χ:HH ʔ:T';
/** A dictionary with this many phones has shown its whole set. */
const COMPLETE_PHONES = 3000;
/** A diphthong or an affricate is one of the set's if each part is this near; otherwise it is written in parts. */
const NEAR = 2;
const TONES = /[˥-˩⁰¹²³⁴⁵⁶⁷⁸⁹]|(?<=\P{ASCII})\d+$/gu;

/** The same for all the ways of writing one phone: with a tie or none, `aj` or `aɪ̯`. */
function keyOf(ipa: string): string {
  return withoutStress(ipa)
    .normalize('NFD')
    .replace(/\u0361|\u035c|\u032f/g, '')
    .replaceAll('g', 'ɡ')
    .replaceAll(':', 'ː')
    .replace(/[ʦʧʤ]/g, (ligature) => ({ ʦ: 'ts', ʧ: 'tʃ', ʤ: 'dʒ' })[ligature] as string)
    .replace(/(?<=[aeoɑɔəɛ])[jiwu]$/, (glide) => ('ji'.includes(glide) ? 'ɪ' : 'ʊ'));
}

const shortened = (key: string): string => key.replaceAll('ː', '');

function distanceOf(a: readonly Sound[], b: readonly Sound[]): number {
  if (a.length !== b.length) return Number.POSITIVE_INFINITY;
  const finer = ['long', 'nasalised', 'aspirated', 'syllabic'] as const;
  const each = a.map(
    (sound, i) => soundDistance(sound, b[i]) + finer.filter((name) => sound[name] !== b[i][name]).length / 2,
  );
  return Math.max(...each);
}

export interface PhoneSetOptions {
  notation: Notation;
  /** Whether the IPA and X-SAMPA mark stress. */
  stress?: boolean;
  /** The labels of the user's dictionary, each as often as it occurs. */
  labels?: readonly string[];
  english?: boolean;
}

/** The labels that a tier of phones is written in. It turns pronunciations in the IPA into them. */
export class PhoneSet {
  readonly notation: Notation;
  readonly marksStress: boolean;
  /** Labels by key, the commonest first. */
  readonly #labels = new Map<string, string>();
  /** Whether no other label may be used. */
  readonly #isClosed: boolean;
  readonly #isEnglish: boolean;
  readonly #isLowerCase: boolean;
  readonly #found = new Map<string, { label: string; ipa: string }[]>();

  constructor({ notation, stress = false, labels = [], english = false }: PhoneSetOptions) {
    const byLabel = Map.groupBy(labels, String);
    const own = [...byLabel.keys()]
      .filter((label) => !isPause(label) && !isNoise(label))
      .sort((a, b) => (byLabel.get(b)?.length ?? 0) - (byLabel.get(a)?.length ?? 0));
    const isArpabet = notation === 'arpabet';
    const hasStress = own.some((label) => (isArpabet ? /\d$/ : /^["ˈ]/).test(label));
    this.notation = notation;
    this.marksStress = stress || hasStress || (isArpabet && !own.some((label) => /^[aeiou]/i.test(label)));
    this.#isClosed = isArpabet || labels.length >= COMPLETE_PHONES;
    this.#isEnglish = english;
    this.#isLowerCase = isArpabet && own.length > 0 && own.every((label) => label === label.toLowerCase());
    for (const label of isArpabet ? CMUDICT_PHONES : own) {
      const bare = label.replace(/^["%ˈˌ]/, '').replace(TONES, '');
      const key = keyOf(toIpa(bare, notation));
      if (!this.#labels.has(key) && soundsOf(key).length > 0) this.#labels.set(key, bare);
    }
    const usual = isArpabet ? `${USUAL_ARPABET} ${english ? 'a:AE e:EH' : 'a:AA'}`.split(' ') : [];
    for (const [ipa, label] of usual.map((pair) => pair.split(':'))) this.#labels.set(ipa, label);
  }

  /** Variants in the IPA, with stress on their vowels, as this set writes them. A reduced form that it cannot write is left out. */
  spell(variants: readonly Variant[]): Variant[] {
    const spelled = variants.flatMap(({ phones, probability, reduces }) => {
      const parts = phones.map((phone, at) => {
        const bare = withoutStress(phone);
        if (!reduces || !this.#isClosed || reduces.includes(phone)) return this.#partsOf(bare, stressOf(phone));
        const stop = bare === 'ɾ' && (this.notation === 'arpabet' || !this.#labels.has('ɾ')) && flapped(reduces, at);
        if (stop) return [{ label: this.#partsOf(stop, '')[0].label, ipa: bare }];
        const isOwn = this.#labels.has(keyOf(bare)) && (this.notation !== 'arpabet' || bare !== 'ʔ');
        return isOwn ? this.#partsOf(bare, stressOf(phone)) : [];
      });
      if (parts.some(({ length }) => length === 0)) return [];
      const [labels, sounds] = [parts.flat().map(({ label }) => label), parts.flat().map(({ ipa }) => ipa)];
      return [{ phones: labels, probability, ipa: sounds, ...(reduces && { reduces }) }];
    });
    return distinct(spelled);
  }

  /** The labels of one phone, the first syllabic one with its stress. */
  #partsOf(phone: string, stress: string): { label: string; ipa: string }[] {
    let parts = this.#found.get(stress + phone);
    if (!parts) {
      const found = isPause(phone) || isNoise(phone) ? [{ label: phone, ipa: phone }] : this.#find(phone);
      const isPeak = ({ label, ipa }: (typeof found)[number]): boolean =>
        this.notation === 'arpabet' ? /^[AEIOU]/.test(label) : isSyllabic(ipa);
      const peak = found.find(isPeak);
      parts = found.map((part) => {
        const label = isPeak(part) ? this.#stressed(part.label, part === peak ? stress : '') : part.label;
        return { label: this.#isLowerCase ? label.toLowerCase() : label, ipa: part.ipa };
      });
      this.#found.set(stress + phone, parts);
    }
    return parts;
  }

  #stressed(label: string, stress: string): string {
    if (!this.marksStress) return label;
    if (this.notation === 'arpabet') return label + ({ ˈ: '1', ˌ: '2' }[stress] ?? '0');
    return (this.notation === 'xsampa' ? ipaToXsampa(stress) : stress) + label;
  }

  #find(ipa: string): { label: string; ipa: string }[] {
    const key = keyOf(ipa);
    const sounds = soundsOf(key);
    // In English, length goes with quality, and dictionaries differ in whether they write it.
    const anyLength = this.#isEnglish ? [...this.#labels.keys()].find((own) => shortened(own) === shortened(key)) : key;
    const same = this.#labels.get(key) ?? this.#labels.get(anyLength ?? key);
    if (same !== undefined) return [{ label: same, ipa }];
    if (!this.#isClosed || sounds.length === 0)
      return [{ label: this.notation === 'xsampa' ? ipaToXsampa(ipa) : ipa, ipa }];
    if (sounds[0].syllabic && sounds[0].manner !== 'vowel' && this.#isEnglish)
      return ['ə', ipa.replace(/\u0329|\u030d/g, '')].flatMap((part) => this.#find(part));
    const [nearest] = [...this.#labels]
      .map(([own, label]) => ({
        label,
        distance: distanceOf(sounds, soundsOf(own)) + Math.abs(own.length - key.length) / 10,
      }))
      .sort((a, b) => a.distance - b.distance);
    const parts = nearest?.distance <= NEAR ? [] : phonesOfWord(key, 'ipa');
    return parts.length > 1 ? parts.flatMap((part) => this.#find(part)) : [{ label: nearest?.label ?? ipa, ipa }];
  }
}

/** The stop of the full form that has become the flap at this place. */
function flapped(full: readonly string[], at: number): string | undefined {
  return [0, 1, -1, 2].map((shift) => full[at + shift]).find((phone) => phone === 't' || phone === 'd');
}
