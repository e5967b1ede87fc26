import { median } from '../dsp/statistics.ts';
import { PLACES, soundsOf } from '../phones/articulation.ts';

/** The logarithms of a vowel's F1 and F2. */
export type VowelPlace = readonly number[];

const LEAST_TOKENS_OF_VOWEL = 3;
/** As a log ratio: a formant 35% higher than usual, or 26% lower. */
const DOUBTFUL_DISTANCE = 0.3;

/** A vowel with no stress is reduced, and so has a usual place of its own. */
export function categoryOf({ vowel, stress }: { vowel?: string; stress?: number }): string {
  return `${vowel}${stress === 0 ? ' unstressed' : ''}`;
}

/** The median place of each of a speaker's vowels that has enough tokens. */
export function usualPlaces(tokens: readonly { vowel: string; place: VowelPlace }[]): Map<string, VowelPlace> {
  const found = tokens.filter(({ place }) => !place.some(Number.isNaN));
  return new Map(
    [...Map.groupBy(found, ({ vowel }) => vowel)]
      .filter(([, own]) => own.length >= LEAST_TOKENS_OF_VOWEL)
      .map(([vowel, own]) => [vowel, [0, 1].map((n) => median(own.map(({ place }) => place[n])))]),
  );
}

/** How far F1 and F2 are from the usual place; far, if one is missing. */
export function distances(place: VowelPlace, usual: VowelPlace | undefined): number[] {
  return place.map((value, n) => (Number.isNaN(value) ? 1 : usual ? Math.abs(value - usual[n]) : 0));
}

/** Whether F1 or F2 is missing, or so far from the speaker's usual place for the vowel that someone should look. */
export function isDoubtful(place: VowelPlace, usual: VowelPlace | undefined): boolean {
  return distances(place, usual).some((distance) => distance > DOUBTFUL_DISTANCE);
}

/** The least and the most F1 and F2, in Hz, that a vowel can have in anyone's voice. Back close vowels front too freely to be bounded. */
function limitsOf(ipa: string): [number, number][] {
  const [vowel, ...rest] = soundsOf(ipa);
  const any: [number, number] = [0, Number.POSITIVE_INFINITY];
  if (
    vowel?.manner !== 'vowel' ||
    vowel.rhotic ||
    rest.some(({ openness }) => Math.abs(openness - vowel.openness) > 0.2)
  )
    return [any, any];
  const { openness, rounded } = vowel;
  const backness = vowel.place - PLACES.indexOf('palatal');
  const leastF2 = rounded ? 1000 : backness === 0 ? (openness === 0 ? 1550 : 1400) : 1050;
  return [
    [openness >= 0.85 ? 350 : 0, openness === 0 ? 750 : any[1]],
    [backness <= 0.2 ? leastF2 : 0, backness >= 0.9 && openness > 0.3 ? 2100 : any[1]],
  ];
}

const knownLimits = new Map<string, [number, number][]>();

/** Whether a vowel lies where its label cannot. That shows even if all of the speaker's tokens of it are wrong alike. */
export function isImplausible(ipa: string | undefined, place: VowelPlace): boolean {
  if (!ipa) return false;
  const limits = knownLimits.get(ipa) ?? limitsOf(ipa);
  knownLimits.set(ipa, limits);
  return place.some((value, n) => Math.exp(value) < limits[n][0] || Math.exp(value) > limits[n][1]);
}
