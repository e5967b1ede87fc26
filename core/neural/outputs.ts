import { type Sound, soundsOf } from '../phones/articulation.ts';
import { soundDistance } from '../phones/distance.ts';

/** The sounds that the network tells apart. Any other is scored through those nearest in articulation. */
export const CLASS_SYMBOLS: readonly string[] =
  'i ɪ e ɛ æ a ɑ ɔ o ʊ u ʏ œ ə ɨ ʌ ɚ p b t d k ɡ ʔ m n ɲ ŋ f v θ ð s z ʃ ʒ ç x ɣ h l ɹ r ɾ j w'.split(' ');
export const CLASS_SOUNDS: readonly Sound[] = CLASS_SYMBOLS.map((symbol) => soundsOf(symbol)[0]);
/** Silence is the class after the sounds. */
export const SILENCE: number = CLASS_SOUNDS.length;
export const CLASSES: number = SILENCE + 1;
/** A sound is split into its first, middle and last third; silence is not. */
export const PARTS = 3;
export const STATES: number = PARTS * SILENCE + 1;
export const SILENT_STATE: number = STATES - 1;

/** Boundary scores come twice per frame. */
export const TICKS_PER_FRAME = 2;

/** Where each group of scores starts in a frame of the network's output. */
export const OUTPUT = {
  /** Logits of a phone boundary, per tick. */
  boundary: 0,
  /** The same, counting stop releases too. */
  narrow: TICKS_PER_FRAME,
  /** A softmax over `STATES`. */
  state: 2 * TICKS_PER_FRAME,
  /** Softmaxes over `CLASSES`: if there is a boundary here, what ends and what begins. */
  before: 2 * TICKS_PER_FRAME + STATES,
  after: 2 * TICKS_PER_FRAME + STATES + CLASSES,
  /** Rounded up for the kernels. */
  width: 8 * Math.ceil((2 * TICKS_PER_FRAME + STATES + 2 * CLASSES) / 8),
} as const;

export function stateOf(soundClass: number, part: number): number {
  return soundClass === SILENCE ? SILENT_STATE : PARTS * soundClass + part;
}

export function nearestClass(sound: Sound): number {
  const distances = CLASS_SOUNDS.map((other) => soundDistance(sound, other));
  return distances.indexOf(Math.min(...distances));
}
