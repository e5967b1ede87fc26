import { type Manner, PLACES, type Sound } from './articulation.ts';

/** How unlike two manners sound. Pairs that are not listed are `FAR` apart. */
const MANNER_GAPS: readonly [Manner, Manner, number][] = [
  ['vowel', 'approximant', 2.5],
  ['vowel', 'lateral', 5],
  ['approximant', 'lateral', 3],
  ['approximant', 'tap', 3],
  ['approximant', 'trill', 3],
  ['approximant', 'fricative', 3],
  ['lateral', 'tap', 3],
  ['lateral', 'nasal', 4.5],
  ['tap', 'trill', 1.5],
  ['tap', 'stop', 3.5],
  ['tap', 'fricative', 4],
  ['trill', 'fricative', 2.5],
  ['fricative', 'stop', 4.5],
  ['nasal', 'stop', 5.5],
];
const FAR = 8;

function mannerGap(a: Manner, b: Manner): number {
  if (a === b) return 0;
  return MANNER_GAPS.find(([x, y]) => (x === a && y === b) || (x === b && y === a))?.[2] ?? FAR;
}

function isSibilant({ manner, place }: Sound): boolean {
  return manner === 'fricative' && place >= PLACES.indexOf('alveolar') && place <= PLACES.indexOf('retroflex');
}

function isVocoid({ manner, place }: Sound): boolean {
  return manner === 'vowel' || (manner === 'approximant' && place >= PLACES.indexOf('palatal'));
}

/** How unlike two sounds are, from their features: about 2 for neighbours such as [i] and [ɪ], or [t] and [d]. */
export function soundDistance(a: Sound, b: Sound): number {
  const differs = (feature: 'voiced' | 'rounded' | 'rhotic'): number => Number(a[feature] !== b[feature]);
  const placeGap = Math.abs(a.place - b.place);
  const quality =
    isVocoid(a) && isVocoid(b)
      ? Math.hypot(5 * placeGap, 7 * (a.openness - b.openness)) + 1.2 * differs('rounded')
      : Math.min(2.5, 1.5 * Math.sqrt(placeGap)) + 2 * Number(isSibilant(a) !== isSibilant(b));
  return mannerGap(a.manner, b.manner) + quality + 2 * differs('voiced') + 2 * differs('rhotic');
}
