import { TRANSITION_CLASSES } from '../../neural/model-file.ts';
import { soundsOf } from '../../phones/articulation.ts';

export const TRANSITION_TYPES: number = TRANSITION_CLASSES.length ** 2;

function classOf(ipa: string): (typeof TRANSITION_CLASSES)[number] {
  const sounds = soundsOf(ipa);
  const manners = sounds.map(({ manner }) => manner);
  if (manners.length === 0) return 'SIL';
  if (manners.includes('vowel')) return 'VOW';
  if (manners.includes('stop')) return manners.at(-1) === 'fricative' ? 'AFF' : 'STO';
  // TIMIT, whose classes these are, counts [h] among the glides, the flap among the stops and [ɾ̃] among the nasals.
  if (manners[0] === 'fricative') return /^[hɦ]/.test(ipa) ? 'GLI' : 'FRI';
  if (manners[0] === 'tap') return sounds[0].nasalised ? 'NAS' : 'STO';
  return manners[0] === 'nasal' ? 'NAS' : 'GLI';
}

/** The type of the boundary between two phones, as an index into a model's `choices`. */
export function transitionType(before: string, after: string): number {
  return (
    TRANSITION_CLASSES.indexOf(classOf(before)) * TRANSITION_CLASSES.length + TRANSITION_CLASSES.indexOf(classOf(after))
  );
}

/** That of each boundary between the phones. */
export function transitionTypes(phones: readonly string[]): number[] {
  return phones.slice(1).map((after, i) => transitionType(phones[i], after));
}
