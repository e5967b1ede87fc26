import { type Manner, soundsOf } from './articulation.ts';
import { isNoise, isPause, type Notation, toIpa } from './notation.ts';

export const BROAD_CLASSES = ['silence', 'vowel', 'nasal', 'stop', 'fricative', 'approximant'] as const;
export type BroadClass = (typeof BROAD_CLASSES)[number];

export function broadClassOfManner(manner: Manner): BroadClass {
  return manner === 'lateral' || manner === 'tap' || manner === 'trill' ? 'approximant' : manner;
}

/** The class of an IPA, X-SAMPA or ARPAbet label. Affricates count as stops, and a blank as silence. */
export function broadClassOf(label: string, notation?: Notation): BroadClass | undefined {
  if (isPause(label)) return 'silence';
  if (isNoise(label)) return undefined;
  const sounds = soundsOf(toIpa(label, notation));
  const main =
    sounds.find((sound) => sound.manner === 'vowel') ?? sounds.find((sound) => sound.manner === 'stop') ?? sounds[0];
  return main && broadClassOfManner(main.manner);
}
