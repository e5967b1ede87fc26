import { closes } from '../annotation/closures.ts';
import { PLACES, soundsOf } from './articulation.ts';
import { type Notation, notationOf, toIpa } from './notation.ts';
import { ipaToXsampa } from './xsampa.ts';

export interface Stop {
  /** The label of its closure, in the same notation. */
  closure: string;
  /** Whether its label says that it is released: an affricate, an aspirate or an ejective. */
  isReleased: boolean;
  isVoiced: boolean;
}

const NO_RELEASE = '\u031a';
/** Its letter with any prenasalisation and the marks of its place and voicing, or the two letters of `k͡p`. */
const CLOSED_PART = /^[ᵐⁿᵑᶮ]?(?:[kɡg][\u0361\u035c]?[pb]|\p{L})[\u032a\u033a\u033b\u0320\u031f\u0325\u030a\u032c]*/u;

/** That of a tier's labels. Plain letters fit X-SAMPA too, and are taken for the IPA. */
export function notationOfTier(labels: readonly string[]): Notation {
  const notation = notationOf(labels);
  return notation === 'xsampa' && labels.every((label) => /^[a-z]*$|^<.*>$/.test(label)) ? 'ipa' : notation;
}

/** Undefined for what has no closure and release to tell apart: any other sound, a glottal stop, or a closure. */
export function stopOf(label: string, notation: Notation): Stop | undefined {
  const ipa = toIpa(label, notation).normalize('NFD');
  const [first, ...rest] = soundsOf(ipa);
  if (first?.manner !== 'stop' || PLACES[first.place] === 'glottal' || ipa.includes(NO_RELEASE)) return undefined;
  // A word or a syllable.
  if (rest.length > 1 || rest.some(({ manner }) => manner === 'vowel')) return undefined;
  const closed = CLOSED_PART.exec(ipa.replace(/^[ʦʧʨƛ]/, 't').replace(/^[ʣʤʥ]/, 'd'))?.[0] ?? '';
  const arpabet = `${closed.replace('ɡ', 'g')}cl`;
  const closure = {
    ipa: closed + NO_RELEASE,
    xsampa: ipaToXsampa(closed + NO_RELEASE),
    arpabet: /[A-Z]/.test(label) ? arpabet.toUpperCase() : arpabet,
  }[notation];
  if (!closes(closure, label)) return undefined;
  return {
    closure,
    isVoiced: first.voiced,
    isReleased: first.aspirated || rest.some(({ manner }) => manner !== 'stop'),
  };
}
