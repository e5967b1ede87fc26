import type { Calibration, NeuralModel } from '../../neural/model-file.ts';
import { CLASS_SOUNDS, nearestClass, OUTPUT, PARTS, SILENCE, SILENT_STATE, stateOf } from '../../neural/outputs.ts';
import { type Sound, soundsOf } from '../../phones/articulation.ts';
import { soundDistance } from '../../phones/distance.ts';
import { ANY_SOUND } from '../script.ts';
import { TUNING } from './tuning.ts';

/** A weighted sum of some of the network's outputs in a frame. */
export interface ClassMixture {
  outputs: Int32Array;
  weights: Float32Array;
}

/** How a phone shows in the network's output. */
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
}

const LEAST_SHARE = 0.04;
const LONG_FACTOR = 1.5;
const ASPIRATED_FACTOR = 1.25;
/** A diphthong or an affricate takes this share of the summed lengths of its sounds. */
const COMPOUND_FACTOR = 0.8;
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
function neighbours(sound: Sound): [soundClass: number, share: number][] {
  const shares = [sound, ...alsoHeardAs(sound)].map((heard) => {
    const distances = CLASS_SOUNDS.map((other) => soundDistance(heard, other));
    const least = Math.min(...distances);
    return distances.map((distance) => Math.exp(TUNING.sharpness * (least - distance)));
  });
  return CLASS_SOUNDS.map((_, soundClass): [number, number] => [
    soundClass,
    Math.max(...shares.map((own) => own[soundClass])),
  ]).filter(([, share]) => share >= LEAST_SHARE);
}

/** A long closure or a faint fricative passes for silence. */
function silenceShare({ manner, voiced }: Sound, part: number): number {
  if (manner === 'stop') return part < PARTS - 1 ? TUNING.silentStop : 0;
  return manner === 'fricative' || !voiced ? TUNING.silentFricative : 0;
}

function partMixture(sounds: readonly Sound[], part: number): ClassMixture {
  const own = part === 0 ? sounds.slice(0, 1) : part === PARTS - 1 ? sounds.slice(-1) : sounds;
  const terms = own
    .flatMap(neighbours)
    .flatMap(([soundClass, share]) =>
      [part - 1, part, part + 1]
        .filter((other) => other >= 0 && other < PARTS)
        .map(
          (other) =>
            [OUTPUT.state + stateOf(soundClass, other), share * (other === part ? 1 : TUNING.partLeak)] as const,
        ),
    );
  return mixture([...terms, [OUTPUT.state + SILENT_STATE, silenceShare(own[0], part)]]);
}

function typicalSeconds(sounds: readonly Sound[], { classSeconds }: NeuralModel): number {
  const sum = sounds.reduce(
    (total, sound) =>
      total +
      classSeconds[nearestClass(sound)] *
        (sound.long || (sound.syllabic && sound.manner !== 'vowel') ? LONG_FACTOR : 1) *
        (sound.aspirated ? ASPIRATED_FACTOR : 1),
    0,
  );
  return sounds.length > 1 ? COMPOUND_FACTOR * sum : sum;
}

export const PAUSE: PhoneModel = {
  ipa: '',
  parts: new Array(PARTS).fill(mixture([[OUTPUT.state + SILENT_STATE, 1]])),
  begins: mixture([[OUTPUT.after + SILENCE, 1]]),
  ends: mixture([[OUTPUT.before + SILENCE, 1]]),
  closure: false,
};

/** Any sound at all: speech that the script lacks, a noise, or a label that is not understood. */
export const STRAY: PhoneModel = { ipa: ANY_SOUND, parts: [], closure: false };

/** Builds the model of each phone when it is first asked for. */
export class PhoneModels {
  static readonly #byModel = new WeakMap<NeuralModel, PhoneModels>();
  readonly #model: NeuralModel;
  readonly #known = new Map<string, PhoneModel>();

  static of(model: NeuralModel): PhoneModels {
    const phones = PhoneModels.#byModel.get(model) ?? new PhoneModels(model);
    PhoneModels.#byModel.set(model, phones);
    return phones;
  }

  private constructor(model: NeuralModel) {
    this.#model = model;
  }

  get calibration(): Calibration {
    return this.#model.calibration;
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
    if (sounds.length === 0) return ipa === '' ? PAUSE : STRAY;
    const closure = ipa.endsWith(UNRELEASED);
    const release = afterClosure && !closure && sounds[0].manner === 'stop';
    const side = (sound: Sound, at: number): ClassMixture =>
      mixture(neighbours(sound).map(([soundClass, share]) => [at + soundClass, share]));
    return {
      ipa,
      parts: (closure ? [0, 1, 1] : release ? [2, 2, 2] : [0, 1, 2]).map((part) => partMixture(sounds, part)),
      begins: release ? undefined : side(sounds[0], OUTPUT.after),
      ends: closure ? undefined : side(sounds[sounds.length - 1], OUTPUT.before),
      seconds: typicalSeconds(sounds, this.#model) * (closure ? 0.65 : release ? 0.45 : 1),
      closure,
    };
  }
}
