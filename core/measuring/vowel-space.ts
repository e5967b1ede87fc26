import { mean } from '../dsp/statistics.ts';
import { normaliserOf } from './normalising.ts';
import { categoryOf, isDoubtful, usualPlaces } from './usual-places.ts';

export interface ChartedVowel {
  /** Blank where none is known. */
  speaker: string;
  /** Its label without the stress. */
  vowel: string;
  stress?: number;
  word: string;
  f1: number;
  f2: number;
  ceilingHz: number;
  /** Whether a person chose its analysis. */
  isChosen: boolean;
  /** Whether it has the plain analysis that all other sounds have, which is none of those that can be chosen. */
  isPlain?: boolean;
  /** At each of `TRAJECTORY_POINTS`: f0, F1 and F2 in whole Hz, and 0 for one that is missing. */
  points?: number[][];
  /** Whether it was doubted as it was measured. */
  doubtful?: boolean;
}

export interface Point {
  x: number;
  y: number;
}

/** In percent of a vowel. */
export const TRAJECTORY_POINTS: readonly number[] = [10, 20, 30, 40, 50, 60, 70, 80, 90];

const LEAST_FOR_ELLIPSE = 5;
const ELLIPSE_POINTS = 48;

const placeOf = ({ f1, f2 }: ChartedVowel): number[] => [Math.log(f1), Math.log(f2)];

/** The tokens that were doubted or are far from their speaker's usual place, and that no one has looked at. */
export function doubtfulVowels<Vowel extends ChartedVowel>(vowels: readonly Vowel[]): Set<Vowel> {
  return new Set(
    [...Map.groupBy(vowels, ({ speaker }) => speaker).values()].flatMap((own) => {
      const usual = usualPlaces(own.map((each) => ({ vowel: categoryOf(each), place: placeOf(each) })));
      return own.filter(
        (each) => !each.isChosen && (each.doubtful || isDoubtful(placeOf(each), usual.get(categoryOf(each)))),
      );
    }),
  );
}

/** Lobanov's normalisation: F2 as x and F1 as y, in standard deviations from the mean of all the speaker's vowels. */
export function lobanov(vowels: readonly ChartedVowel[]): (vowel: ChartedVowel) => Point {
  const bySpeaker = new Map(
    Array.from(
      Map.groupBy(vowels, ({ speaker }) => speaker),
      ([speaker, own]) => [speaker, normaliserOf(own)],
    ),
  );
  return ({ speaker, f1, f2 }) => ({
    x: bySpeaker.get(speaker)?.lobanov('f2', f2) || 0,
    y: bySpeaker.get(speaker)?.lobanov('f1', f1) || 0,
  });
}

/** The outline that holds `share` of a normal distribution with the points' mean and covariance; none for a few points. */
export function ellipseOf(points: readonly Point[], share: number): Point[] {
  if (points.length < LEAST_FOR_ELLIPSE) return [];
  const centre = { x: mean(points.map(({ x }) => x)), y: mean(points.map(({ y }) => y)) };
  const covariance = (a: keyof Point, b: keyof Point): number =>
    points.reduce((sum, point) => sum + (point[a] - centre[a]) * (point[b] - centre[b]), 0) / (points.length - 1);
  // The Cholesky factor of the covariance maps a circle onto the ellipse.
  const width = Math.sqrt(covariance('x', 'x'));
  const shear = width > 0 ? covariance('x', 'y') / width : 0;
  const height = Math.sqrt(Math.max(0, covariance('y', 'y') - shear ** 2));
  const radius = Math.sqrt(-2 * Math.log(1 - share));
  return Array.from({ length: ELLIPSE_POINTS + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / ELLIPSE_POINTS;
    const [u, v] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    return { x: centre.x + width * u, y: centre.y + shear * u + height * v };
  });
}
