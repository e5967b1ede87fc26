import { type Sound, soundsOf } from '../../phones/articulation.ts';
import { soundDistance } from '../../phones/distance.ts';
import { ANY_SOUND, type PronouncedPhone } from '../transcript.ts';
import type { AcousticModel, ClassMixture, SoundClass } from './acoustic-model.ts';
import { THIRDS } from './acoustic-model.ts';
import type { SearchTuning } from './tuning.ts';

/** How a phone shows in a model's outputs. */
export interface PhoneModel {
  ipa: string;
  /** Its first, middle and last third; none for a sound of unknown kind. */
  parts: ClassMixture[];
  begins?: ClassMixture;
  ends?: ClassMixture;
  /** Its typical length; absent where any length will do. */
  seconds?: number;
  /** A stop's closure, whose end is a boundary only in a narrow transcription. */
  closure: boolean;
  /** Added to its score for each frame that it lasts. */
  bias?: number;
}

const LEAST_SHARE = 0.04;
const LONG_FACTOR = 1.5;
const ASPIRATED_FACTOR = 1.25;
/** A diphthong or an affricate takes this share of the summed lengths of its sounds. */
const COMPOUND_FACTOR = 0.8;
/** The vowel of a filled pause drifts among these, and into creak. */
const HESITANT_SOUNDS = soundsOf('əɛʌʔ');
const UNRELEASED = '\u031a';

function mixture(terms: readonly (readonly [output: number, weight: number])[]): ClassMixture {
  return {
    outputs: Int32Array.from(terms, ([output]) => output),
    weights: Float32Array.from(terms, ([, weight]) => weight),
  };
}

/** What a sound may be heard as besides itself: a devoiced sonorant as breath, a syllabic fricative as a close vowel. */
function alsoHeardAs({ manner, voiced, syllabic }: Sound): Sound[] {
  const obstruent = manner === 'stop' || manner === 'fricative';
  if (obstruent) return syllabic ? soundsOf('ɨʊ') : [];
  return voiced ? [] : soundsOf('hx');
}

/** The classes near a sound, with a share of 1 for the nearest. */
function neighbours(sound: Sound, { classes, tuning }: AcousticModel): [soundClass: SoundClass, share: number][] {
  const shares = [sound, ...alsoHeardAs(sound)].map((heard) => {
    const distances = classes.map((other) => soundDistance(heard, other.sound));
    const least = Math.min(...distances);
    return distances.map((distance) => Math.exp(tuning.sharpness * (least - distance)));
  });
  return classes
    .map((soundClass, i): [SoundClass, number] => [soundClass, Math.max(...shares.map((own) => own[i]))])
    .filter(([, share]) => share >= LEAST_SHARE);
}

/** A long closure or a faint fricative passes for silence. */
function silenceShare({ manner, voiced }: Sound, part: number, tuning: SearchTuning): number {
  if (manner === 'stop') return part < THIRDS - 1 ? tuning.silentStop : 0;
  return manner === 'fricative' || !voiced ? tuning.silentFricative : 0;
}

function partMixture(sounds: readonly Sound[], part: number, model: AcousticModel): ClassMixture {
  const { statesPerPhone, silence, tuning } = model;
  const own = part === 0 ? sounds.slice(0, 1) : part === THIRDS - 1 ? sounds.slice(-1) : sounds;
  const state = Math.floor(((part + 0.5) * statesPerPhone) / THIRDS);
  const terms = own
    .flatMap((sound) => neighbours(sound, model))
    .flatMap(([{ states }, share]) =>
      [state - 1, state, state + 1]
        .filter((other) => other >= 0 && other < statesPerPhone)
        .map((other) => [states[other], share * (other === state ? 1 : tuning.partLeak)] as const),
    );
  return mixture([...terms, [silence.states[0], silenceShare(own[0], part, tuning)]]);
}

function typicalSeconds(sounds: readonly Sound[], { classes }: AcousticModel): number {
  const nearest = (sound: Sound): SoundClass =>
    classes.reduce((a, b) => (soundDistance(sound, b.sound) < soundDistance(sound, a.sound) ? b : a));
  const sum = sounds.reduce(
    (total, sound) =>
      total +
      nearest(sound).seconds *
        (sound.long || (sound.syllabic && sound.manner !== 'vowel') ? LONG_FACTOR : 1) *
        (sound.aspirated ? ASPIRATED_FACTOR : 1),
    0,
  );
  return sounds.length > 1 ? COMPOUND_FACTOR * sum : sum;
}

function hesitantModel(plain: PhoneModel, model: AcousticModel): PhoneModel {
  const sounds = [...soundsOf(plain.ipa), ...HESITANT_SOUNDS];
  const shares = new Map<number, number>();
  for (const [{ states }, share] of sounds.flatMap((sound) => neighbours(sound, model)))
    for (const state of states) shares.set(state, Math.max(share, shares.get(state) ?? 0));
  const { hesitationSeconds, searchHesitation } = model.tuning;
  const parts = new Array(THIRDS).fill(mixture([...shares]));
  return { ...plain, parts, seconds: hesitationSeconds, bias: searchHesitation };
}

/** Any sound at all: speech that the transcript lacks, a noise, or a label that is not understood. */
export const GARBAGE: PhoneModel = { ipa: ANY_SOUND, parts: [], closure: false };

/** Builds the model of each phone when it is first asked for. */
export class PhoneModels {
  static readonly #byModel = new WeakMap<AcousticModel, PhoneModels>();
  readonly pause: PhoneModel;
  readonly #model: AcousticModel;
  readonly #known = new Map<string, PhoneModel>();
  readonly #hesitant = new Map<PhoneModel, PhoneModel>();

  static of(model: AcousticModel): PhoneModels {
    const phones = PhoneModels.#byModel.get(model) ?? new PhoneModels(model);
    PhoneModels.#byModel.set(model, phones);
    return phones;
  }

  private constructor(model: AcousticModel) {
    const { states, begins, ends } = model.silence;
    this.#model = model;
    this.pause = {
      ipa: '',
      parts: new Array(THIRDS).fill(mixture([[states[0], 1]])),
      begins: mixture([[begins, 1]]),
      ends: mixture([[ends, 1]]),
      closure: false,
      bias: model.tuning.searchPause,
    };
  }

  ofPhone({ ipa, hesitant }: PronouncedPhone, previous?: string): PhoneModel {
    const plain = this.of(ipa, previous);
    if (!hesitant) return plain;
    const phone = this.#hesitant.get(plain) ?? hesitantModel(plain, this.#model);
    this.#hesitant.set(plain, phone);
    return phone;
  }

  /** `previous` tells a release, which follows its closure, from a whole stop. */
  of(ipa: string, previous = ''): PhoneModel {
    const key = previous.endsWith(UNRELEASED) ? `${UNRELEASED}${ipa}` : ipa;
    const phone = this.#known.get(key) ?? this.#build(ipa, key !== ipa);
    this.#known.set(key, phone);
    return phone;
  }

  #build(ipa: string, afterClosure: boolean): PhoneModel {
    const sounds = soundsOf(ipa);
    if (sounds.length === 0) return ipa === '' ? this.pause : GARBAGE;
    const closure = ipa.endsWith(UNRELEASED);
    const release = afterClosure && !closure && sounds[0].manner === 'stop';
    const side = (sound: Sound, edge: 'begins' | 'ends'): ClassMixture =>
      mixture(neighbours(sound, this.#model).map(([soundClass, share]) => [soundClass[edge], share]));
    return {
      ipa,
      parts: (closure ? [0, 1, 1] : release ? [2, 2, 2] : [0, 1, 2]).map((part) =>
        partMixture(sounds, part, this.#model),
      ),
      begins: release ? undefined : side(sounds[0], 'begins'),
      ends: closure ? undefined : side(sounds[sounds.length - 1], 'ends'),
      seconds: typicalSeconds(sounds, this.#model) * (closure ? 0.65 : release ? 0.45 : 1),
      closure,
    };
  }
}
