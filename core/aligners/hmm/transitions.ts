import { TRANSITION_CLASSES } from '../../neural/model-file.ts';
import { soundsOf } from '../../phones/articulation.ts';

function classOf(ipa: string): (typeof TRANSITION_CLASSES)[number] {
  const manners = soundsOf(ipa).map(({ manner }) => manner);
  if (manners.length === 0) return 'SIL';
  if (manners.includes('vowel')) return 'VOW';
  if (manners.includes('stop')) return manners.at(-1) === 'fricative' ? 'AFF' : 'STO';
  // TIMIT, whose classes these are, counts [h] among the glides and the flap among the stops.
  if (manners[0] === 'fricative') return /^[hɦ]/.test(ipa) ? 'GLI' : 'FRI';
  return manners[0] === 'nasal' ? 'NAS' : manners[0] === 'tap' ? 'STO' : 'GLI';
}

/** The type of the boundary between two phones, as an index into a model's `choices`. */
export function transitionType(before: string, after: string): number {
  return (
    TRANSITION_CLASSES.indexOf(classOf(before)) * TRANSITION_CLASSES.length + TRANSITION_CLASSES.indexOf(classOf(after))
  );
}
