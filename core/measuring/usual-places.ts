import { median } from '../dsp/statistics.ts';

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
